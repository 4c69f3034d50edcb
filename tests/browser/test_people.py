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
