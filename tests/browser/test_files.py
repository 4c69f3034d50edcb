import re
import shutil
import subprocess
from itertools import groupby

import pytest
from playwright.sync_api import expect

from tests.browser.steps import PHONE, click, sign_in_by, sound

LIST = "Ada,Renamed,ada@example.edu,01\nCy,Sample,cy@example.edu,02"
CANVAS = (
    b"Student,ID,SIS User ID,SIS Login ID,Section,Week 1 (7)\nPoints Possible,,,,,10.00\n"
    b'"Renamed, Ada",91,01,ada@example.edu,A,\n"Sample, Di",92,04,di,A,\n'
)


def test_from_a_class_list_to_a_filled_gradebook_and_papers(grader, new_page, tmp_path):
    course, assignment = grader.api.publish(["sum", "widgets"])
    grader.api.answer_rightly(grader.api.settled(assignment)[0])
    page = new_page()
    sign_in_by(page.context, grader.link("teacher@example.edu"))

    page.goto(f"/courses/{course}/class-list")
    sound(page)
    page.get_by_label("Or paste the list").fill(LIST)
    click(page, "Preview")
    click(page, "Drop them too")
    expect(page.get_by_text("1 to add, 1 to change, 1 to drop")).to_be_visible()
    sound(page)
    click(page, "Save these changes")
    expect(page.get_by_text("1 added, 1 updated, 0 unchanged, 1 dropped")).to_be_visible()

    click(page, "Export", "link")
    sound(page)
    (tmp_path / "grades.csv").write_bytes(CANVAS)
    page.get_by_label("Gradebook file").set_input_files(tmp_path / "grades.csv")
    click(page, "Match it")
    expect(page.get_by_role("cell", name="Di Sample")).to_be_visible()
    sound(page)
    with page.expect_download() as download:
        click(page, "Download the filled file")
    assert download.value.path().read_bytes() == CANVAS.replace(b"edu,A,", b"edu,A,5")

    grader.api.settled(assignment)
    page.goto(f"/assignments/{assignment}/papers")
    sound(page)
    click(page, "Ada Renamed to Cy Sample", "link")
    sound(page)


def test_awkward_names_on_a_phone_and_on_every_printed_sheet(grader, new_page, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext, of poppler-utils, is not on the PATH")
    course, assignment = grader.api.publish(["widgets"] * 2, title="Überlänge" * 9)
    names = f"First name,Last name,Email\nCy,{'Wolfeschlegel' * 9},cy@example.edu"
    grader.api.post(f"/courses/{course}/roster", data=names)
    grader.api.settled(assignment)
    page = new_page(**PHONE)
    sign_in_by(page.context, grader.link("teacher@example.edu"))

    for path in (f"/courses/{course}/gradebook", f"/assignments/{assignment}"):
        page.goto(path)
        first_score = page.locator("tbody td").first.bounding_box()
        assert first_score["x"] + first_score["width"] <= 360
        assert page.locator("tbody td").nth(1).bounding_box()["width"] < 220

    page.goto(f"/assignments/{assignment}/papers/sheets")
    page.pdf(path=tmp_path / "papers.pdf", format="A4")
    text = subprocess.check_output(["pdftotext", tmp_path / "papers.pdf", "-"], text=True)
    owners = [re.findall(r"(\w+)@example.edu", sheet) for sheet in text.split("\f")[:-1]]
    assert [owner for owner, _ in groupby(owners)] == [["ada"], ["bo"], ["cy"]]
    assert owners.count(["ada"]) > 1
