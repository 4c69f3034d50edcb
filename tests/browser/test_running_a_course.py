from playwright.sync_api import expect

from tests.browser.steps import PHONE, click, sound


def test_a_timed_sitting_is_extended_regraded_and_overridden(grader, new_page, cookies):
    teacher = new_page(storage_state=cookies["teacher"])
    student = new_page(storage_state=cookies["ada"], **PHONE)
    pool = [{"type": "sum", "pool": "Sums"}] * 2
    course, assignment = grader.api.publish([], problems=pool, published=False)
    teacher.goto(f"/assignments/{assignment}")
    teacher.get_by_label("each student gets").fill("2")
    click(teacher, "Save pools")
    click(teacher, "Due time, attempts and marking", "link")
    teacher.get_by_label("Due", exact=True).fill("2130-02-01T17:00")
    teacher.get_by_label("Closes", exact=True).fill("2130-02-03T17:00")
    teacher.get_by_label("Late penalty").fill("7.5")
    teacher.get_by_label("Time limit").fill("20")
    sound(teacher)
    click(teacher, "Save")
    expect(teacher.get_by_text("and lose 7.5%")).to_be_visible()
    click(teacher, "Publish")
    expect(teacher.get_by_role("link", name="Not started")).to_have_count(4)
    mine = grader.api.settled(assignment)[0]

    click(teacher, "Extensions", "link")
    click(teacher, "Give more time or attempts")
    teacher.get_by_label("Extra minutes").fill("10")
    sound(teacher)
    click(teacher, "Save")
    expect(teacher.get_by_text("10 extra minutes")).to_be_visible()
    sound(teacher)

    student.goto(f"/assignments/{assignment}")
    expect(student.get_by_text("You have 30 minutes for 2 problems")).to_be_visible()
    sound(student)
    click(student, "Start")
    click(student, "Sum of two loads", "link")
    expect(student.get_by_role("timer")).to_contain_text("0:2")
    student.locator("[name='answer.R']").fill(f"{mine['parts']['R']['key'] * 1.03:.2f}")
    click(student, "Check all")
    expect(student.locator("#part-R")).to_contain_text("Not correct.")
    sound(student)

    click(teacher, "Regrade", "link")
    teacher.get_by_text("Tolerances of single parts").first.click()
    teacher.get_by_label("Tolerance of R in problem 1: kind").select_option("relative")
    teacher.get_by_label("Tolerance of R in problem 1: value").fill("5")
    teacher.get_by_label("Reason").fill("Tables give two figures")
    sound(teacher)
    click(teacher, "See what would change")
    row = teacher.get_by_role("row").filter(has_text="Ada Sample")
    expect(row.get_by_role("cell")).to_have_text(["0", "0.25"])
    sound(teacher)
    click(teacher, "Apply the regrade")
    expect(teacher.get_by_text("Applied.")).to_be_visible()

    teacher.goto(f"/instances/{mine['id']}")
    expect(teacher.get_by_text("Score: 25%")).to_be_visible()
    teacher.get_by_text("Override the score").click()
    teacher.get_by_label("Score, %").fill("80")
    teacher.get_by_label("Reason").fill("Shown on paper")
    sound(teacher)
    click(teacher, "Save the score")
    student.reload()
    expect(student.get_by_text("set by hand to 80%: Shown on paper")).to_be_visible()

    teacher.goto(f"/courses/{course}/audit")
    expect(teacher.get_by_text("problem 1 from 25% to 80%")).to_be_visible()
    sound(teacher)
    click(teacher, "Settings", "link")
    teacher.get_by_label("Title of the copy").fill("Next year")
    click(teacher, "Copy course")
    expect(teacher.get_by_text("31 Jan 2131, 17:00")).to_be_visible()


def test_a_mistyped_date_is_questioned_without_scripts_and_costs_no_credit(
    grader, new_page, cookies
):
    teacher = new_page(storage_state=cookies["teacher"], java_script_enabled=False)
    student = new_page(storage_state=cookies["ada"])
    _, assignment = grader.api.publish(["sum"], due="2130-02-01T17:00", late_penalty=0.2)
    mine = grader.api.settled(assignment)[0]
    right = {"answers": {"R": str(mine["parts"]["R"]["key"])}}
    grader.api.post(f"/instances/{mine['id']}/submissions", json=right)
    teacher.goto(f"/assignments/{assignment}/settings")
    teacher.get_by_label("Due", exact=True).fill("2013-02-01T17:00")
    click(teacher, "Save")
    expect(teacher.get_by_text("2 students can no longer answer")).to_be_visible()
    expect(teacher.get_by_role("cell")).to_have_text(["1", "25%", "20%"])
    click(teacher, "No, go back")
    expect(teacher.get_by_label("Due", exact=True)).to_have_value("2013-02-01T17:00")
    teacher.goto(f"/assignments/{assignment}")
    click(teacher, "Close now")
    click(teacher, "Yes, go ahead")

    student.goto(f"/instances/{mine['id']}")
    click(teacher, "Reopen")
    expect(teacher.get_by_text("1 problem has new numbers")).to_be_visible()
    fresh = grader.api.settled(assignment)[-1]
    student.goto(f"/instances/{fresh['id']}")
    expect(student.locator("#part-R")).to_contain_text("Right on the earlier numbers")
    student.locator("[name='answer.T']").fill(str(fresh["parts"]["T"]["key"]))
    click(student, "Check all")
    expect(student.get_by_text("Score: 100%")).to_be_visible()
    sound(student)
