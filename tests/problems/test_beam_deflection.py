from itertools import product
from typing import get_args

import pytest

from grader_structures.methods.writing import numbers
from grader_structures.problems.beams.beam_deflection import BeamDeflection, Givens
from grader_structures.problems.beams.standard_beams import Arrangement, Loading, standard_beam
from tests.problems.helpers import keys, mark, variants
from tests.problems.worked_examples import expected_values

PARTS = {"slope": "theta_B", "tip": "y_max", "left": "theta_A", "right": "theta_B", "sag": "y_max"}
EXAMPLES = {
    "cantilever-end-load": ("cantilever", "tip or midspan load", 6, 30),
    "cantilever-inner-load": ("cantilever", "point load elsewhere", 6, 30, 4),
    "cantilever-udl": ("cantilever", "uniform", 6, 12),
    "cantilever-triangle": ("cantilever", "triangular", 6, 12),
    "cantilever-couple": ("cantilever", "couple", 6, 30),
    "simple-centre-load": ("simple span", "tip or midspan load", 6, 30),
    "simple-inner-load": ("simple span", "point load elsewhere", 6, 30, 4),
    "simple-udl": ("simple span", "uniform", 6, 12),
    "simple-triangle": ("simple span", "triangular", 6, 12),
    "simple-couple": ("simple span", "couple", 6, 30),
}


def solved(name):
    beam = standard_beam("SI", *EXAMPLES[name])
    return BeamDeflection().solve(Givens(beam=beam, section=2, modulus=200, inertia=100))


def evaluated(latex):
    """The value of a formula as a student would read it off the page."""
    text = latex.replace("}{", ")/(").replace(r"\frac", "").replace(r"\sqrt", "sqrt")
    text = text.replace(r"\times", "*").replace("^", "**").replace("{", "(").replace("}", ")")
    return eval(text.replace(r"\,", "*"), {"sqrt": lambda x: x**0.5})


@pytest.mark.parametrize("name", EXAMPLES)
def test_worked_examples(name):
    expected = expected_values(name)
    found = keys(solved(name))
    assert {each: found[PARTS[each]] for each in expected} == pytest.approx(expected)


def test_us_units_by_hand():
    beam = standard_beam("US", "simple span", "uniform", 20, 1.2)
    solution = BeamDeflection().solve(Givens(beam=beam, section=5, modulus=29000, inertia=300))
    inches = -5 * 0.1 * 240**4 / (384 * 29000 * 300)
    assert mark(BeamDeflection, solution, y_max=f"{inches} in")["y_max"].status == "correct"
    assert mark(BeamDeflection, solution, y_max=inches)["y_max"].mistake == "lengths-mixed"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arrangement", "loading"), list(product(get_args(Arrangement), get_args(Loading)))
)
def test_both_hand_methods_agree_with_the_solver(arrangement, loading):
    count = 8 if loading == "point load elsewhere" else 2
    for made in variants(BeamDeflection, count, arrangements=(arrangement,), loads=(loading,)):
        found, working = keys(made.solution), BeamDeflection().question(made.givens).working
        standard = {name: working.results[name] for name in found}
        for name, result in standard.items():
            assert result.value == pytest.approx(found[name])
            assert evaluated(numbers(result.how)) == pytest.approx(result.value, rel=1e-3)
            assert working.answers[name] is not result
            assert working.answers[name].value == pytest.approx(found[name])


@pytest.mark.parametrize(
    ("example", "part", "value", "mistake"),
    [
        ("cantilever-end-load", "y_max", -30 * 6**3 / 48 / 20000, "wrong-case"),
        ("cantilever-triangle", "y_max", -12 * 6**4 / 8 / 20000, "wrong-case"),
        ("cantilever-udl", "y_max", -97.2, "lengths-mixed"),
        ("cantilever-inner-load", "y_max", -30 * 4**3 / 3 / 20000, "largest-at-wrong-place"),
        ("simple-couple", "theta_A", -0.003, "wrong-end"),
        ("simple-couple", "x_max", 3, "largest-at-wrong-place"),
    ],
)
def test_mistakes_are_named(example, part, value, mistake):
    assert mark(BeamDeflection, solved(example), **{part: value})[part].mistake == mistake


def test_a_wrong_rigidity_is_carried_from_the_first_slope():
    verdicts = mark(BeamDeflection, solved("cantilever-end-load"), theta_B=-0.054, y_max=-0.216)
    assert verdicts["y_max"].followed
