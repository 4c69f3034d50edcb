"""Ada has 3 of 4 points on Week 1, Bo has 0, and Cy has not attempted it."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sqlalchemy import update

from grader.enrolment import class_list_file
from grader.lms.gradebook_files import saving
from grader.store.tables import Problem
from tests.support.workbooks import sheet_of, xlsx
from tests.support.world import sqlite_only

CANVAS = (
    "\ufeffStudent,ID,SIS User ID,SIS Login ID,Section,Week 1 (501),Quiz (502),Current Score\r\n"
    ",,,,,Manual Posting,,\r\n"
    "    Points Possible,,,,,10.00,8.00,(read only)\r\n"
    '"Sample, Ada",91,001,ada,A,2.00,EX,20.00\r\n'
    '"Sample, Bo",92,002,bo@example.edu,A,,,\r\n'
    '"Sample, Cy",93,003,cy,A,6.00,,60.00\r\n'
    '"Sample, Di",94,004,di,A,,,\r\n'
    '"Student, Test",99,,0f3a9c,A,,,\r\n'
)


class Course:
    def __init__(self, world):
        self.world = world
        world.enrol(
            "Name,Email,Username,ID\nAda Sample,ada@example.edu,ada,001\n"
            "Bo Sample,bo@example.edu,bo,002\nCy Sample,cy@example.edu,cy,003"
        )
        mine = world.problem(problems=[{"type": "sum", "points": 4}])
        self.id = mine["assignment"]
        world.ada.submit(mine, T=mine["keys"]["T"])
        world.bo.submit(world.teacher.instances(self.id)[1], R=1)

    def send(self, data, path="", **query):
        url = f"/courses/{self.world.course}/lms-gradebook{path}"
        return self.world.teacher.api("POST", url, data=data, query_string=query)


@pytest.fixture
def course(world):
    return Course(world)


@pytest.mark.slow
@sqlite_only
def test_canvas(course):
    filled = CANVAS.replace("ada,A,2.00", "ada,A,7.5").replace("edu,A,,", "edu,A,0,")
    assert course.send(CANVAS).text == course.send(CANVAS, zero=1).text == filled
    seen = course.send(CANVAS, "/preview").json
    assert (seen["lms"], seen["matched"], seen["unmatched_students"]) == ("Canvas", 3, [])
    assert [(each["line"], each["name"]) for each in seen["unmatched_rows"]] == [(7, "Di Sample")]
    assert [seen["assignments"][0][n] for n in ("filled", "replaced", "kept")] == [2, 1, 1]
    upload = {"file": (io.BytesIO(CANVAS.encode()), "grades.csv")}
    page = course.world.teacher.post(f"/courses/{course.world.course}/export/lms", upload)
    assert "This replaces 1 grade " in page.text

    def column(place, choice, **query):
        text = course.send(CANVAS, columns=f"{course.id}:{choice}", **query).text
        return [row[place] for row in csv.reader(io.StringIO(text))]

    assert column(6, 7) == ["Quiz (502)", "", "8.00", "EX", "0", "", "", ""]
    assert column(6, 7, zero=1)[3:] == ["EX", "0", "0", "", ""]
    assert column(7, "new") == ["Week 1", "", "4", "3", "0", "", "", ""]
    assert course.send(CANVAS, columns=f"{course.id}:skip").text == CANVAS
    for wrong in (f"{course.id}:8", f"{course.id}:3", "999:new", "nonsense"):
        assert course.send(CANVAS, columns=wrong).status_code == 422

    spaced = CANVAS.replace("Points Possible", "Points\xa0Possible")
    assert "ada,A,7.5," in course.send(spaced).text

    european = CANVAS.replace(",", ";").replace("Sample;", "Sample,").replace(".00", ",00")
    assert "ada;A;7,5;EX;20,00" in course.send(european).text

    course.world.assign("sum", title="=Set (502)")
    assert "Quiz (502),'=Set [502],Current Score" in course.send(CANVAS).text


@sqlite_only
def test_blackboard_and_brightspace(course):
    text = (
        '"Last Name"\t"Username"\t"Total [Total Pts: up to 5 Score] |1"\t'
        '"week 1 [Total Pts: 1,000 Score] |4711"\n"Sämple"\t"ada"\t"1.00"\t""\n'
    )
    reply = course.send(text.encode("utf-16"))
    assert reply.data == text.replace('""', '"750"').encode("utf-16")
    assert reply.headers["Unmatched-Students"] == "2"
    assert "blackboard-grades.xls" in reply.headers["Content-Disposition"]

    course.world.assign("sum", title="Week 2")
    graded = "Week 1 Points Grade <Numeric MaxPoints:20 Weight:5>"
    text = f"OrgDefinedId,Last Name,Email,{graded},End-of-Line Indicator\n#001,S,,,#\n"
    assert course.send(text).text == (
        f"OrgDefinedId,{graded},Week 2 Points Grade,End-of-Line Indicator\n#001,15,,#\n"
    )
    assert "not a gradebook" in course.send("Email\nada@example.edu").json["detail"]


@sqlite_only
def test_moodle_as_text_and_as_xlsx(course):
    text = (
        "Vorname;Nachname;E-Mail-Adresse;Aufgabe: Week 1 (Prozentsatz);Aufgabe: Week 1 (Punkte)\n"
        "Äda;Sample;ADA@example.edu;12,50 %;1,25\nCy;Sample;cy@example.edu;-;-"
    )
    assert "does not say" in course.send(text, "/preview").json["notes"][0]
    reply = course.send(text.encode("cp1252"), out_of=f"{course.id}:10")
    assert reply.data == text.replace("1,25", "7,5").encode("cp1252")

    headings = (
        "First name",
        "Last name",
        "ID number",
        "Quiz: Week 1 (Real)",
        "Course total (Real)",
    )
    data = xlsx([headings, ("Ada", "S", "001", "-", 1.5), ("Cy", "S", "003", "-", "-")])
    assert list(sheet_of(course.send(data).data).values) == [
        headings,
        ("Ada", "S", "001", 3, 1.5),
        ("Cy", "S", "003", "-", "-"),
    ]


@sqlite_only
def test_nobody_is_matched_by_a_guess(course):
    moodle = "First name,Last name,Email address,ID number,Week 1 (Real)\n"
    for text in (
        moodle + "Ada,Sample,other@example.edu,,-",
        moodle + "Ada,Sample,ada@example.edu,002,-",
        moodle + "Ada,Sample,ada@example.edu,777,-",
        moodle + "Ada,Sample,other@example.edu,001,-",
        moodle + "Ada,Sample,ada@example.edu,,-\nAda,Sample,,001,-",
        'Student,ID,Section,Week 1 (1)\n"Other, Di",001,A,',
    ):
        seen = course.send(text, "/preview").json
        assert (seen["matched"], len(seen["unmatched_students"])) == (0, 3), text
        assert len(seen["unmatched_rows"]) == text.count("\n")
        assert course.send(text).text == text
    twin = course.world.assign("sum")
    assert course.send(CANVAS).text == CANVAS
    assert course.send(CANVAS, columns=f"{course.id}:6,{twin}:6").status_code == 422


@sqlite_only
def test_a_dropped_problems_free_points_replace_no_grade(course):
    world = course.world
    pool = [{"type": "sum", "pool": "p", "points": 2}] * 2
    quiz = world.assign(problems=pool, pools={"p": 2}, title="Quiz")
    with world.site.db.write() as session:
        first = (Problem.assignment_id == quiz) & (Problem.position == 0)
        session.execute(update(Problem).where(first).values(dropped=True))
    text = CANVAS.replace("6.00,,60", "6.00,7.00,60")  # Cy did it on paper.
    rows = list(csv.reader(io.StringIO(course.send(text).text)))
    assert [row[6] for row in rows[3:6]] == ["EX", "4", "7.00"]


@sqlite_only
def test_a_column_that_two_titles_fit_is_left_for_the_instructor_to_choose(course):
    other = course.world.assign("sum", title="Quiz: Week 1")
    text = "First name,Last name,ID number,Quiz: Week 1 (Real)\nAda,Sample,001,-\n"
    seen = course.send(text, "/preview").json
    assert [each["column"] for each in seen["assignments"]] == ["skip", "skip"]
    assert "Choose its column" in seen["notes"][0]
    assert course.send(text, columns=f"{course.id}:4,{other}:skip").text.endswith("001,3\n")


@sqlite_only
def test_filling_in_withheld_scores_is_warned_of(course):
    world = course.world
    mine = world.problem(title="Quiz", feedback="after_close")
    world.bo.submit(world.teacher.instances(mine["assignment"])[1], R=1)
    (note,) = course.send(CANVAS, "/preview").json["notes"]
    assert note.startswith("Quiz: 1 of these scores cannot be seen here until it closes")
    world.teacher.confirm(f"/assignments/{mine['assignment']}/close")
    assert course.send(CANVAS, "/preview").json["notes"] == []


cells = st.text('a", \n\r', max_size=4)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.tuples(cells, cells), min_size=1, max_size=3), st.sampled_from(["\r\n", "\r"]))
def test_a_score_lands_in_its_own_cell_whatever_is_around_it(pairs, end):
    rows = [["Username", "Note", "Score", "More"], *(["u", a, "", b] for a, b in pairs)]
    csv.writer(out := io.StringIO(), lineterminator=end, quoting=csv.QUOTE_ALL).writerows(rows)
    table = class_list_file.read_table(out.getvalue().encode())
    edits = saving.Edits(4, 4, set(), {2: {line: n for n, (line, _) in enumerate(table.body)}})
    saved = saving.save(table, edits, ".", "grades").data.decode()
    expected = [["u", a, str(n), b] for n, (a, b) in enumerate(pairs)]
    assert list(csv.reader(io.StringIO(saved, newline="")))[1:] == expected
