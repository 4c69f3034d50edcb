import pytest

from grader import Draw
from grader_structures import solve
from grader_structures.methods.influence.moving.placing import Crossing, straight, train_of
from tests.problems.worked_examples import expected_values, structure_file

# A span of 12 between overhangs of 3 and 2, with a section 4 into the span.
BEAM = {
    "units": "kN-m",
    "nodes": {"D": [0, 0], "A": [3, 0], "B": [15, 0], "E": [17, 0]},
    "members": {name: {"ends": list(name)} for name in ("DA", "AB", "BE")},
    "supports": {"A": "pin", "B": "roller"},
    "deck": list("DABE"),
}
LINES = {
    "shear": straight(((0, 1 / 4), (3, 0), (7, -1 / 3), (7, 2 / 3), (15, 0), (17, -1 / 6))),
    "moment": straight(((0, -2), (3, 0), (7, 8 / 3), (15, 0), (17, -2 / 3))),
}


@pytest.mark.parametrize("quantity", LINES)
@pytest.mark.parametrize("seed", range(15))
def test_the_governing_position_gives_the_solvers_extreme(quantity, seed):
    draw = Draw(seed)
    loads = [draw.number(10, 200, 10) for _ in range(draw.integer(1, 6))]
    gaps = [draw.number(0.7, 4.2, 0.7) for _ in loads[1:]]
    udl, gap = draw.choice((0, 20, 90)), draw.choice((0, 1.4))
    travel = draw.choice(("left", "right"))
    find = {e: {quantity: "AB", "at": 4, "under": "train", "extreme": e} for e in ("max", "min")}
    train = {"wheels": loads, "gaps": gaps, "travel": travel}
    train |= {"udl": udl, "udl_gap": gap} if udl else {}
    keys = solve({**BEAM, "moving": {"train": train}, "find": find})
    for extreme, sign in (("max", 1), ("min", -1)):
        best = Crossing(LINES[quantity], train_of(**train), sign).governing
        assert best.effect == pytest.approx(keys[extreme], abs=1e-6)


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_criterion_finds_the_critical_wheel_of_a_truss_diagonal(number):
    case = structure_file(f"sloped-chord-{number}")
    values = expected_values(f"sloped-chord-{number}")
    panel = [(case["find"][end]["unit_load_at"], values[end]) for end in ("left", "right")]
    line = straight(((0, 0), *panel, (case["nodes"]["L8"][0], 0)))
    train = train_of(**case["moving"]["train"])
    for name, sign in (("N_max", 1), ("N_min", -1)):
        best = Crossing(line, train, sign).governing
        assert best.effect == pytest.approx(values[name])
        assert best.meets_criterion
        assert best in best.crossing.trials("left")


def test_only_the_wheel_that_tips_the_average_loads_meets_the_criterion():
    line = straight(((0, 0), (6, 3.75), (16, 0)))
    light, heavy = Crossing(line, train_of([80, 200], [2]), 1).trials("left")
    assert (light.loads("left"), heavy.loads("right")) == ([80, 200], [80, 200])
    assert (light.meets_criterion, heavy.meets_criterion) == (False, True)


def test_corners_in_line_make_one_stretch_unless_the_line_jumps():
    crossing = Crossing(LINES["shear"], train_of([1], []), 1)
    assert [piece[:2] for piece in crossing.stretches] == [(0, 7), (7, 17)]
