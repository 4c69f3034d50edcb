from playwright.sync_api import expect

from tests.browser.steps import PASSWORD, PHONE, claim, click, sound


def test_a_student_joins_by_code_and_the_instructor_manages_them(grader, new_page):
    teacher, student = new_page(), new_page(color_scheme="dark", **PHONE)
    claim(teacher, grader.link("teacher@example.edu"))
    teacher.get_by_label("Title").fill("Arches")
    click(teacher, "Create course")
    click(teacher, "People", "link")
    click(teacher, "Make a join code")

    student.goto(teacher.locator("code").inner_text())
    click(student, "Continue")
    student.get_by_label("First name").fill("Cy")
    student.get_by_label("Email or username").fill("cy@example.edu")
    student.get_by_label("Password", exact=True).fill(PASSWORD)
    student.get_by_label("The same again").fill(PASSWORD)
    sound(student)
    click(student, "Join course")
    click(student, "Account", "link")
    student.get_by_label("Name of a new token").fill("Laptop")
    student.get_by_label("Your password").fill(PASSWORD)
    click(student, "Make token")
    expect(student.get_by_role("status")).to_contain_text("Copy your new token")
    sound(student)
    click(student, "Sign out everywhere")
    expect(student.get_by_role("heading")).to_have_text("Sign in")

    teacher.reload()
    click(teacher, "Review them", "link")
    teacher.get_by_label("Confirm Cy").check()
    sound(teacher)
    click(teacher, "Confirm those ticked")
    click(teacher, "Manage Cy", "link")
    teacher.get_by_label("Section").fill("B")
    sound(teacher)
    click(teacher, "Save")
    cells = teacher.get_by_role("row").filter(has_text="Cy").get_by_role("cell")
    expect(cells).to_contain_text(["cy@example.edu", "B", "Password set"])
    expect(teacher.get_by_text("unconfirmed")).to_have_count(0)

    teacher.get_by_role("link", name="Add an assistant").click()
    teacher.get_by_label("Email").fill("cy@example.edu")
    click(teacher, "Add assistant")
    expect(teacher.get_by_role("alert")).to_contain_text("Cy is a student of this course")
    sound(teacher)
    teacher.get_by_label("Yes, make Cy an assistant").check()
    click(teacher, "Add assistant")
    expect(teacher.get_by_role("status")).to_have_text("Added as assistant.")

    click(teacher, "Make a set-password link")
    claim(teacher, teacher.locator("code").inner_text())
    warning = teacher.get_by_role("region", name="Warning about your account")
    expect(warning).to_contain_text("by someone signed in as teacher@example.edu")
    sound(teacher)
    click(teacher, "Hide this warning")
    expect(warning).to_have_count(0)


def test_a_double_click_or_a_reload_makes_one_thing_without_scripts(grader, new_page):
    page = new_page(java_script_enabled=False)
    claim(page, grader.link("teacher@example.edu"))

    def send_twice(route):
        if route.request.method == "POST":  # The browser never sees the first reply.
            route.fetch(max_redirects=0)
        route.continue_()

    page.route("/", send_twice)
    page.get_by_label("Title").fill("Cables")
    click(page, "Create course")
    expect(page.get_by_role("heading", level=1)).to_have_text("Cables")
    page.goto("/")
    expect(page.get_by_role("link", name="Cables")).to_have_count(1)

    click(page, "Account", "link")
    page.get_by_label("Name of a new token").fill("Laptop")
    page.get_by_label("Your password").fill(PASSWORD)
    click(page, "Make token")
    token = page.locator("code.secret").inner_text()
    page.reload()
    expect(page.locator("code.secret")).to_have_text(token)
    expect(page.get_by_role("button", name="Revoke Laptop")).to_have_count(1)
