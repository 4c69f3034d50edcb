"""A parabolic cable with a three-hinged stiffening truss, by moments about the hinge.

Joints are numbered from 0 at the left: L on the bottom chord, U on the top and C on the cable.
"""

from collections.abc import Callable, Collection
from typing import Literal, NamedTuple

from grader_structures.drawing import Figure
from grader_structures.mechanics import MemberEffect, NodeEffect, Piecewise
from grader_structures.methods.arches.three_hinges import (
    Formula,
    Ordinate,
    Span,
    simple_moment,
    simple_shear,
)
from grader_structures.methods.expressions import Mistake, Number, Result, call, mistaken
from grader_structures.methods.influence.line import Line
from grader_structures.methods.influence.moving.mistakes import WHOLE_SPAN
from grader_structures.methods.notation import display
from grader_structures.methods.working import Block
from grader_structures.methods.worksheet import Worksheet

Kind = Literal["top chord", "bottom chord", "diagonal", "vertical"]

RELIEF_LEFT_OUT = Mistake(
    "hanger-relief-left-out",
    "The hangers' relief left out",
    "You seem to have treated the truss as a simple span. The hangers pull up on it whenever there "
    "is a load.",
)
H_AS_TENSION = Mistake(
    "h-as-largest-tension",
    "H taken as the largest tension",
    "H is only the horizontal component of the tension. Where is the cable steepest?",
)
PER_LENGTH = Mistake(
    "hanger-per-length",
    "A hanger's force given per unit length",
    "That is the pull on a unit length of the truss. Each hanger serves a whole panel.",
)
SHEAR_AS_FORCE = Mistake(
    "shear-as-bar-force",
    "The shear given as the diagonal's force",
    "The panel's shear is only the vertical component of the diagonal's force.",
)
MISTAKES = (RELIEF_LEFT_OUT, H_AS_TENSION, PER_LENGTH, SHEAR_AS_FORCE, WHOLE_SPAN)


class Bar(NamedTuple):
    """A bar of the left half, in the panel from joint `left` to the next or at its left side."""

    panels: int
    panel: float
    depth: float
    sag: float
    kind: Kind
    left: int

    @property
    def ends(self) -> list[tuple[str, int]]:
        rows = {"top chord": "UU", "bottom chord": "LL"}.get(self.kind, "UL")
        return [(rows[0], self.left), (rows[1], self.left + (self.kind != "vertical"))]

    @property
    def name(self) -> str:
        return "".join(f"{row}{number}" for row, number in self.ends)

    @property
    def symbol(self) -> str:
        return "".join(f"{row}_{{{number}}}" for row, number in self.ends)

    @property
    def is_chord(self) -> bool:
        return "chord" in self.kind

    @property
    def cut(self) -> int:
        """A chord's pivot; or else the panel in which the section cuts the cable."""
        return self.left + {"top chord": 1, "vertical": -1}.get(self.kind, 0)

    @property
    def turns(self) -> dict[str, int]:
        """The joints at which the influence line turns, by the name of the ordinate there."""
        own = {"ordinate_left": self.left, "ordinate_right": self.left + 1}
        own = {"ordinate_pivot": self.cut} if self.is_chord else own
        return own | {"ordinate_hinge": self.panels // 2}

    @property
    def simple(self) -> Piecewise:
        span, panel = self.panels * self.panel, self.panel
        if self.is_chord:
            return simple_moment(span, self.cut * panel)
        return simple_shear(span, self.left * panel, (self.left + 1) * panel)


def write(
    sheet: Worksheet, bar: Bar, wanted: Collection[str], draw: Callable[[], Figure]
) -> Line | None:
    """Returns the bar's line, if it is wanted. The sheet's moving load is called `lane`."""
    places = {n * bar.panel: f"L{n}" for n in range(bar.panels + 1)}
    span, load = Span(sheet, places, Number(bar.sag, "f"), draw), sheet.structure.moving["lane"]
    pull = span.thrust(
        "H_peak",
        "Greatest ordinate of the influence line for $H$",
        NodeEffect("reaction", f"C{bar.panels}", "x"),
        "Take moments about the hinge",
        "The hangers are vertical, so $H$ is the same all along the cable. Where the cable lies "
        "$y$ below the tower tops, they relieve the truss of a moment $Hy$. With $M_0$ for the "
        "moment in a simple beam of the same span $L$, the truss carries",
        display("M", "M_0 - Hy"),
        "At the hinge $M = 0$ and $y$ is the sag $f$, so $H = M_0/f$.",
    )
    if "cable" in wanted or "hanger" in wanted:
        _pull(span, bar, pull.corners[1].left, load.udl, wanted)
    if not {*wanted} - {"cable", "hanger"}:
        return None
    formula, blocks = _formula(span, bar)
    turns = (Ordinate(name, f"at $L_{{{n}}}$", n * bar.panel) for name, n in bar.turns.items())
    line = span.line(formula, turns, *blocks)
    if "member extremes" in wanted:
        for which, words in (("max", "tension"), ("min", "compression")):
            span.extreme(line, load, which, f"greatest {words}")
    return line


def _pull(span: Span, bar: Bar, peak: Result, udl: float, wanted: Collection[str]) -> None:
    length, sag, force = span.length, Number(bar.sag, "f"), span.sheet.units.force
    label = r"Greatest horizontal force in the cable, $H_\text{max}$"
    how = Number(udl, "w") * length * peak / 2
    pull = span.result("H_max", r"H_\text{max}", how, force, label=label, marked=True)
    blocks: list[Block] = ["The line for $H$ is nowhere negative, so load the whole span:", pull]
    if "cable" in wanted:
        slope = span.result("steepest", "m", 4 * sag / length)
        tension = span.result(
            "T_max",
            r"T_\text{max}",
            pull * call("sqrt", 1 + slope**2),
            force,
            label=r"Greatest tension anywhere in the cable, $T_\text{max}$, taking it as a smooth "
            "parabola",
            sign="tension",
            confusions=[(H_AS_TENSION, pull.value)],
        )
        blocks += [
            "The tension is greatest at the towers, where the cable's slope $m$ is greatest:"
        ]
        blocks += [slope, tension]
    if "hanger" in wanted:
        share = span.result(
            "share", "k", 8 * sag * Number(bar.panel, "p", {PER_LENGTH: 1}) / length**2
        )
        blocks += [
            "A parabolic cable carries a uniform load of $8fH/L^2$, and each hanger supplies one "
            "panel's length $p$ of it. So each hanger's force is $S = kH$, where",
            share,
            "Its peak ordinate and its greatest force are",
        ]
        for name, symbol, each, words in (
            ("hanger_peak", "S", peak, "ordinate of the influence line for"),
            ("hanger_max", r"S_\text{max}", pull, "force in"),
        ):
            label = f"Greatest {words} one hanger"
            blocks += [
                span.result(name, symbol, share * each, each.unit, label=label, sign="tension")
            ]
    span.sheet.step("Load the cable and the hangers", *blocks)


def _formula(span: Span, bar: Bar) -> tuple[Formula, list[Block]]:
    """The bar's force from the simple beam's and from H, and how that is found."""
    length, sag, name, unit = span.length, Number(bar.sag, "f"), bar.symbol, span.sheet.units.length
    times, over, blocks = -1.0 * Number(1.0), 1.0, list[Block]()
    if bar.is_chord:
        is_top, x = bar.kind == "top chord", Number(bar.cut * bar.panel, "x")
        label = f"Drop of the cable below the tower tops, above $L_{{{bar.cut}}}$"
        how = 4 * sag * x * (length - x) / length**2
        relief = span.result("drop", "y", how, unit, label=label, marked=True)
        times, over = times if is_top else -times, bar.depth
        blocks += [
            f"Cut the panel through ${name}$ and take moments about ${'L' if is_top else 'U'}_"
            f"{{{bar.cut}}}$, where the other two bars meet. There the cable's drop is",
            relief,
            "The chord resists the truss's moment with the depth as its lever arm. Sagging "
            f"{'compresses' if is_top else 'stretches'} it:",
        ]
    else:
        x, between = Number((bar.cut + 0.5) * bar.panel, "x"), f"joints {bar.cut} and {bar.cut + 1}"
        label = f"Slope of the cable between {between}, as its drop over its run"
        how = 4 * sag * (length - 2 * x) / length**2
        relief = span.result("slope", "s", how, label=label, marked=True)
        cut = f"Cut the truss and the cable through the panel of ${name}$."
        rest: list[Block] = ["The vertical carries the rest, in compression:"]
        if bar.kind == "vertical":
            cut = (
                f"Cut through ${name}$ on a slant: through the cable and the top chord to its "
                "left, and the bottom chord to its right."
            )
        else:
            diagonal = call("sqrt", Number(bar.panel) ** 2 + Number(bar.depth) ** 2)
            times = span.result("ratio", "r", diagonal / bar.depth, mistakes={SHEAR_AS_FORCE: 1})
            rest = [
                "The diagonal's vertical component carries the rest. Its length over the depth is",
                times,
            ]
        blocks += [
            f"{cut} Between {between} the cable has the slope of the parabola at the middle of "
            "that panel:",
            relief,
            f"Let $V_0$ be the simple beam's shear between $L_{{{bar.left}}}$ and "
            f"$L_{{{bar.left + 1}}}$. The cable carries $H$ times its slope.",
            *rest,
        ]
    taken, effect = mistaken(relief, {RELIEF_LEFT_OUT: 0.0}), MemberEffect("axial", bar.name, 0.0)
    formula = Formula(
        "F",
        f"force in {bar.name}",
        f"${name}$",
        effect,
        bar.simple,
        not bar.is_chord,
        lambda simple, pull: times * (simple - taken * pull) / over,
        sign="tension",
    )
    return formula, blocks
