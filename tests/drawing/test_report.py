import html
import json
import re
from pathlib import Path

import pytest

from grader_structures.mechanics import parse
from grader_structures.numerals import numeral
from grader_structures.report import report_html
from tests.drawing.samples import TRUCK, beam, figures_in, long_train, pratt, tower, words
from tests.support.collisions import overlaps

CASES = Path(__file__).parents[1] / "mechanics/cases"
SOLVABLE = [
    path for folder in ("course", "edges") for path in sorted(CASES.glob(f"{folder}/*.json"))
]


def page_of(mapping):
    return report_html(parse(mapping), "Title")


def rows(page):
    return [
        [html.unescape(cell) for cell in re.findall(r"<t[hd][^>]*>([^<]*)</t[hd]>", row)]
        for row in re.findall(r"<tr>(.*?)</tr>", page)
    ]


def test_the_cases_are_found():
    assert len(SOLVABLE) >= 70


@pytest.mark.slow
@pytest.mark.parametrize("path", SOLVABLE, ids=lambda path: path.stem)
def test_each_case_has_its_values_and_legible_figures(path):
    page = page_of(json.loads(path.read_text("utf-8")))
    expected = json.loads(path.with_suffix(".expected").read_text("utf-8"))["values"]
    shown = {row[0]: row[1].split()[0] for row in reversed(rows(page)) if len(row) == 3}
    for name, value in expected.items():
        assert shown[name] in {numeral(value * (1 + error)) for error in (-1e-6, 1e-6)}
    assert [fault for svg in figures_in(page) for fault in overlaps(svg)] == []


def test_a_moving_load_is_shown_in_its_critical_place():
    find = {"M": {"moment": "AB", "at": "anywhere", "extreme": "max", "under": "truck"}}
    page = page_of(beam(deck=["A", "B"], moving={"truck": TRUCK}, find=find))
    _, _, influence, _, envelope = map(words, figures_in(page))
    ordinates = [float(text) for text in influence if re.fullmatch(r"\d\.\d{2,3}", text)]
    assert sorted(ordinates) == [1.465, 1.93, 2.06, 2.488]
    assert "784.9" in envelope
    assert "M = 784.9 kN·m" in page


def test_reactions_and_indeterminacy():
    supports = {"A": "fixed", "B": "roller"}
    page = page_of(beam(8, supports=supports, loads=[{"member": "AB", "wy": -2}]))
    assert "indeterminate to degree 1" in page
    assert ["A", "0", "10", "16"] in rows(page)
    assert ["AB", "−16", "0", "9", "−16"] in rows(page)
    assert "The axial force is zero throughout." in page


def test_names_stay_text():
    name = '"><script>'
    mapping = beam(deck=["A", "B"], moving={name: TRUCK})
    mapping["find"] = {name: {"reaction": "A", "dof": "y", "extreme": "max", "under": name}}
    page = report_html(parse(mapping), name)
    assert "<script" not in page
    assert name in [row[0] for row in rows(page)]


@pytest.mark.slow
@pytest.mark.parametrize("mapping", [pratt(200), tower(20, 10)], ids=["truss", "frame"])
def test_big_structures_list_every_member(mapping):
    page = page_of(mapping)
    assert set(mapping["members"]) <= {row[0] for row in rows(page)}
    assert [fault for svg in figures_in(page) for fault in overlaps(svg)] == []


@pytest.mark.slow
def test_a_long_train_is_listed():
    page = page_of(long_train(200))
    assert ["200", "230", "1.8"] in rows(page)
    assert [fault for svg in figures_in(page) for fault in overlaps(svg)] == []
