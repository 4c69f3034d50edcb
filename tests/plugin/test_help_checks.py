"""The kit finds help that gives a key away, and the service leaves that help out."""

import pytest

from grader import Cell, Choice, ChoicePart, FormulaPart, Mistake, NumberPart, Row, TablePart
from grader.plugin import help_checks, markup
from grader.plugin.records import Helped, RenderedHelp, RenderedQuestion, RenderedStep, Variant


def choice(name, *words):
    choices = tuple(Choice(value=value, label=w) for value, w in zip("ab", words, strict=True))
    return ChoicePart(name=name, label="Pick", choices=choices, key=("a",))


def number(key, unit="kN", label="A step", **more):
    return NumberPart(name="s", label=label, key=key, unit=unit, scale=10, **more)


def table(name, key):
    return TablePart(
        name=name, label="", columns=("a",), rows=(Row(label="", cells=(Cell(key=key),)),)
    )


def formula(name, key):
    return FormulaPart(name=name, label="Find", key=key, symbols=("w", "L"))


VARIANT = Variant(
    version=1,
    givens={"load": 12.5},
    parts=(
        NumberPart(name="R_A", label="$R_A$", key=-123.456, unit="kN"),
        NumberPart(name="R_B", label="$R_B$", key=40, unit="kN"),
        NumberPart(name="H", label="$H$", key=0, unit="kN", scale=100),
        table("t", 7.77),
        choice("sense", "Tension", "Compression"),
        formula("M", "w*L^2/8"),
    ),
    question=RenderedQuestion(statement="A load of 12.5 kN.", figure=None, description=""),
    steps=(),
    structure=None,
    own_check=False,
)


def hint(text="", title="The idea", figure=None):
    return RenderedStep(title=title, html=markup.block(text), figure=figure)


def errors(part="R_A", **offered):
    return list(help_checks.errors(Helped(variant=VARIANT, help={part: RenderedHelp(**offered)})))


@pytest.mark.parametrize(
    "offered",
    [
        {"hints": [hint(r"$\Sigma F_x = 0$, and $R_A + R_B = 40$, with $12.5 \times 40$.")]},
        {"hints": [hint(r"$R_B = 40 \times 3 / 3$ and $6 R_B = 40$")]},
        {"steps": [number(40, "m")]},
        {"steps": [number(40, "")]},
        {"steps": [number(0)]},
        {"steps": [table("s", 40)]},
        {"steps": [number(123.0)]},
        {"steps": [choice("s", "Left", "Right"), formula("f", "w*L/2")]},
    ],
)
def test_help_that_gives_no_key_passes(offered):
    assert errors(**offered) == []


@pytest.mark.parametrize(
    ("offered", "error"),
    [
        ({"hints": [hint(), hint("You get $123.5$.")]}, "hint 2 shows the key of R_A"),
        ({"hints": [hint(title="Use 123.46")]}, "hint 1 shows the key of R_A"),
        ({"hints": [hint(figure="<svg><text>123 kN</text></svg>")]}, "hint 1 shows the key of R_A"),
        ({"hints": [hint("Now use $R_B = 40$ kN.")]}, "hint 1 shows the key of R_B"),
        ({"hints": [hint("Here $H = 0$.")]}, "hint 1 shows the key of H"),
        ({"hints": [hint("Carry 7.77 over.")]}, "hint 1 shows the key of t"),
        ({"hints": [hint(r"It is $\frac{wL^2}{8}$.")]}, "hint 1 shows the key of M"),
        ({"hints": [hint(r"Take \Sigma M.")]}, r"the LaTeX \Sigma was not typeset"),
        ({"setting": "<p>Take 123.5 kN.</p>"}, "the setting shows the key of R_A"),
        ({"steps": [number(5, label="Half of $123.5$")]}, "the step s shows the key of R_A"),
        (
            {"steps": [number(5, mistakes=(Mistake(name="m", hint="Use 123.5.", value=9),))]},
            "the step s shows the key of R_A",
        ),
        ({"steps": [number(123.456)]}, "the step s has the key of R_A"),
        ({"steps": [number(7.77)]}, "the step s has the key of t"),
        ({"steps": [table("s", 123.456)]}, "the step s has the key of R_A"),
        ({"steps": [number(40_000, "N")]}, "the step s has the key of R_B"),
        ({"steps": [choice("s", "Tension", "Compression")]}, "the step s has the key of sense"),
        ({"steps": [formula("f", "0.125*L^2*w")]}, "the step f has the key of M"),
    ],
)
def test_each_way_of_giving_a_key_is_found(offered, error):
    assert errors(**offered) == [f"the help of R_A: {error}"]


def test_help_for_a_part_that_is_not_asked_is_an_error():
    assert errors("Q") == ["the help of Q: there is no such part"]


def test_only_what_gives_a_key_is_left_out():
    safe, steps = hint("Take moments."), (number(5),)
    offered = RenderedHelp(hints=(hint("123.5"), safe), steps=steps)
    assert help_checks.without_keys(VARIANT, offered) == RenderedHelp(hints=(safe,), steps=steps)
    offered = RenderedHelp(hints=(safe,), steps=(number(40),), setting="Cut it.")
    assert help_checks.without_keys(VARIANT, offered) == RenderedHelp(hints=(safe,))
