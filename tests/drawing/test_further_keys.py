"""Curves, parabolic loads, temperature, misfit, slack bars and collapse, drawn and reported."""

import json
import math

import pytest
from click.testing import CliRunner

from grader_structures.command import solve
from grader_structures.drawing import Figure
from grader_structures.mechanics import Analysis, parse
from tests.drawing.further_samples import SAMPLES, arch, braced_panel
from tests.drawing.samples import beam, figures_in, words
from tests.drawing.test_figures import place, shapes, solved
from tests.drawing.test_report import page_of, rows
from tests.support.collisions import overlaps

WRITTEN = {
    "loaded arch": {"parabola", "6 m", "5 m", "7 m", "7 kN/m", "30 kN", "45 kN·m"},
    "vault drawn from the right": {"R = 13 m", "8 m", "12 m", "4 m", "3 kN/m", "11 kN"},
    "three hinges": {"parabola", "5 m", "6 m", "4 m", "10 m", "2 kN/m", "9 kN/m", "4 kN/m"},
    "parabolas": {"3 kN/m", "12 kN/m, parabolic", "5 kN/m", "8 kN/m, parabolic", "2 kN/m"}
    | {"4 m", "1 m", "5 m"},
    "heated portal": {"top +35°C, bottom −5°C", "right +25°C", "left +15°C", "4 mm too short"}
    | {"6 kN/m", "4 m", "6 m"},
    "braced panel": {"tension only", "36 kN", "8 m", "6 m"},
}


@pytest.mark.parametrize("name", WRITTEN)
def test_the_givens_are_written_and_nothing_else(name):
    svg = Figure(SAMPLES[name]).svg()
    assert set(words(svg)) - set("ABCD") == WRITTEN[name]


@pytest.mark.parametrize("name", SAMPLES)
def test_every_figure_of_the_report_can_be_read(name):
    figures = figures_in(page_of(SAMPLES[name]))
    assert len(figures) >= 4
    assert [fault for svg in figures for fault in overlaps(svg)] == []


@pytest.mark.parametrize("ends", ["AB", "BA"])
def test_a_semicircle_is_round(ends):
    svg = Figure(arch("circle", (12, 12), ends), dimensions=False).svg()
    [points] = shapes(svg, "polyline", stroke_width="4")
    assert [math.hypot(x - 235, y) for x, y in points] == pytest.approx([235] * 49, abs=0.1)
    assert max(map(math.dist, points, points[1:])) < 16


def test_a_section_stands_square_to_the_curve():
    svg = Figure(arch(), dimensions=False).section("AB", 6).svg()
    [[(x0, y0), (x1, y1)]] = shapes(svg, "polyline", stroke_width="1.6")
    assert ((x0 + x1) / 2, -(y0 + y1) / 2) == pytest.approx((470 / 4, 470 * 4.5 / 24), abs=0.1)
    assert (x1 - x0) / (y1 - y0) == pytest.approx(0.5, abs=0.02)


def test_a_moment_diagram_follows_the_curve():
    loads = [{"member": "AB", "at": 12, "fy": -10}]
    figure, analysis = solved(arch(supports={"A": "pin", "B": "roller"}, loads=loads))
    svg = figure.diagram(analysis, "moment").svg()
    assert sorted(words(svg)) == ["60", "A", "B"]
    [[foot, tip]] = (
        line for line in shapes(svg, "polyline", stroke_width="0.6") if line[0][0] == 235
    )
    assert (foot, tip) == ((235, -117.5), (235, -67.5))


def test_a_parabolic_load_has_its_shape():
    svg = Figure(beam(loads=[{"member": "AB", "wy": [0, -9, 0]}])).svg()
    [band] = shapes(svg, "polygon", class_="accent", fill_opacity="0.14")
    for x, y in band[len(band) // 2 :]:
        assert -y == pytest.approx(3 + 34 * 4 * x / 470 * (1 - x / 470), abs=0.1)


def test_each_temperature_is_on_its_own_face():
    members = {"AB": {"ends": ["B", "A"], "alpha": 6e-6, "depth": 1}}
    loads = [{"member": "AB", "temperature": [70, -20]}]
    svg = Figure(beam(units="kip-ft", members=members, loads=loads)).svg()
    assert place(svg, "top −20°F")[1] < 0 < place(svg, "bottom +70°F")[1]


def test_a_slack_bar_is_dashed_and_named():
    figure, analysis = solved(braced_panel())
    svg = figure.diagram(analysis, "axial").svg()
    dashed = list(shapes(svg, "polyline", stroke_dasharray="5 5"))
    assert {"slack", "45"} <= set(words(svg))
    assert {dashed[0][0], dashed[-1][-1]} == {(360, 0), (0, -270)}


def test_a_mechanism_shows_each_hinge_with_its_rotation():
    structure = parse(SAMPLES["plastic portal"])
    mechanism = Analysis(structure).collapse()
    figure = Figure(structure, loads=False, dimensions=False, names=False)
    assert sorted(words(figure.mechanism(mechanism).svg())) == ["2θ", "2θ", "θ", "θ"]
    assert figure.svg().count('r="5.5"') == 4


def test_the_report_lists_what_was_given_and_found():
    heated, plastic = (rows(page_of(SAMPLES[name])) for name in ("heated portal", "plastic portal"))
    assert ["BC", "1.2×10⁻⁵", "0.45"] in heated
    assert ["CD", "right face +25°C, left face +15°C"] in heated
    assert ["factor", "2.16", "Factor on the loads at plastic collapse."] in plastic
    assert ["BC", "3", "90"] in plastic


def test_the_command_names_slack_bars_and_plastic_hinges(tmp_path):
    def printed(name, *options):
        (path := tmp_path / "file.json").write_text(json.dumps(SAMPLES[name]))
        return CliRunner().invoke(solve, [str(path), *options]).stdout

    assert json.loads(printed("braced panel", "--json"))["slack"] == ["BD"]
    assert "Slack bars: BD" in printed("braced panel")
    hinges = json.loads(printed("plastic portal", "--json"))["collapse"]["hinges"]
    assert {"member": "BC", "at": 3, "rotation": pytest.approx(1)} in hinges
    assert "BC at 3 m" in printed("plastic portal")
    assert json.loads(printed("parabolas", "--json")).keys() == {"results", "indeterminacy"}
