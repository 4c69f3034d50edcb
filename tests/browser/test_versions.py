import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.browser.steps import PHONE, click, sign_in_by, sound

BEAM = """\
statement = "The load is 2 m from A."
units = "kN-m"
nodes = { A = [0, 0], B = [10, 0] }
members.AB = { ends = ["A", "B"] }
supports = { A = "pin", B = "roller" }
loads = [{ member = "AB", at = 2, fy = -50 }]
find.R = { reaction = "A", dof = "y" }
"""


def skip_trials(grader):
    with closing(sqlite3.connect(grader.folder / "data" / "grader.sqlite3")) as database, database:
        database.execute("UPDATE file_versions SET status = 'passed'")


def test_a_moved_load_is_regraded_and_offered_to_a_student_who_had_begun(grader, new_page):
    api, teacher, student = grader.api, new_page(), new_page(**PHONE)
    file = api.post("/problem-files", data=BEAM)
    skip_trials(grader)
    _, assignment = api.publish([file["type"]])
    mine = api.settled(assignment)[0]
    sign_in_by(student.context, grader.link("ada@example.edu"))
    student.goto(f"/instances/{mine['id']}")
    api.post(f"/problem-files/{file['id']}/versions?base=1", data=BEAM.replace("2", "4"))
    skip_trials(grader)

    sign_in_by(teacher.context, grader.link("teacher@example.edu"))
    teacher.goto(f"/assignments/{assignment}/regrades")
    expect(teacher.get_by_text("version 1 of its file, and version 2 is newer")).to_be_visible()
    teacher.get_by_label("Take the newest version").check()
    teacher.get_by_label("also offer it").check()
    teacher.get_by_label("Reason").fill("The load was misplaced")
    click(teacher, "See what would change")
    expect(teacher.get_by_text("They have not begun, so they get the new one")).to_be_visible()
    sound(teacher)
    click(teacher, "Apply the regrade")
    expect(teacher.get_by_text("Points rose for 0 students and fell for 0")).to_be_visible()

    student.locator("[name='answer.R']").fill("40")  # On the page from before the regrade.
    click(student, "Check")
    expect(student.locator("#part-R")).to_contain_text("Correct")
    student.reload()
    expect(student.get_by_text("The load is 2 m from A.")).to_be_visible()
    sound(student)
    click(student, "Take the corrected problem")
    expect(student.get_by_text("The load is 4 m from A.")).to_be_visible()
    assert api.settled(assignment)[-1]["score"] == 1
