"""The slope-deflection equations, as a solution sets them out."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from grader_structures.methods.displacement import sway
from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.displacement.skeleton import End, Span, Sway
from grader_structures.methods.expressions import ZERO, Expression, Number, Result, total
from grader_structures.methods.naming import escaped, subscripted
from grader_structures.methods.notation import display, listed
from grader_structures.methods.working import Block, Equation
from grader_structures.methods.writing import figure

_RULES = {
    False: r"\frac{2EI}{L}(2\theta_i + \theta_j - 3\psi) + \text{FEM}_{ij}",
    True: r"\frac{3EI}{L}(\theta_i - \psi) + \text{FEM}'_{ij}",
}


class Solved(NamedTuple):
    """Each movement is times EI. `turns` has the joints' rotations, and `chords` those that are
    imposed on spans. `starts` has the fixed-end moment in each end's equation.
    """

    clamping: Clamping
    unknowns: tuple[Result, ...]
    turns: Mapping[str, Result]
    sways: Sequence[tuple[Sway, Result]]
    chords: Mapping[Span, Result]
    starts: Mapping[End, Expression]
    moments: Mapping[End, Result]


def sway_words(mode: Sway, symbol: str) -> str:
    moved = f"{escaped(mode.joint)}, positive {sway.way_of(mode)}"
    return f"The sway ${symbol.removeprefix('EI')}$ is the movement of {moved}."


def of_the_ends(solved: Solved, collected: Mapping[End, Expression]) -> None:
    """`collected` has each equation with its like terms added."""
    clamping, unknowns, sways = solved.clamping, solved.unknowns, solved.sways
    pins, names = clamping.skeleton.pins, [f"${_plain(each).symbol}$" for each in unknowns]
    opening = [
        f"Solve for {listed(names)}." if names else "No movement is unknown.",
        *(sway_words(mode, each.symbol) for mode, each in sways),
        f"Rotations are positive {clamping.sense}.{clamping.ei_words}",
    ]
    blocks: list[Block] = [" ".join(opening)]
    for is_modified in sorted({end.far in pins for end in collected}):
        words, rule = "is free to turn" if is_modified else "is held", _RULES[is_modified]
        if not (solved.chords or sways):
            rule = rule.replace(r" - 3\psi", "").replace(r"(\theta_i - \psi)", r"\theta_i")
        blocks += [
            f"At the end $i$ of a member whose far end $j$ {words}:",
            display("M_{ij}", rule),
        ]
    chords, lines = dict[Span, Expression](), list[Block]()
    for span in dict.fromkeys(end.span for end in collected):
        swayed = total(sway.drift(clamping, span, mode) * k / span.length for mode, k in sways)
        if (chord := swayed + solved.chords.get(span, ZERO)).results:
            psi = _symbol("EI" + subscripted(r"\psi", span.ends[0].name))
            chords[span] = _symbol(r"\psi")
            lines.append(Equation(psi, chord, (psi, *unknowns)))
    blocks += ["The chords turn by:", *lines] if sways else []
    own = r"$EI$ and $\psi$" if chords else "$EI$"
    blocks.append(f"With each member's own {own}, and moments in {clamping.sheet.units.moment}:")
    thetas = {joint: _plain(each) for joint, each in solved.turns.items()}
    for end, right in collected.items():
        chord, moment, same = chords.get(end.span, ZERO), solved.moments[end], _symbol("{}")
        near, far = (thetas.get(each.joint, ZERO) for each in (end, end.far))
        times, bracket = (3, near - chord) if end.far in pins else (2, 2 * near + far - 3 * chord)
        rigidity = clamping.rigidity(end.span).value * _symbol("EI")
        written = times * rigidity / end.span.length * bracket + solved.starts[end].value
        blocks.append(Equation(moment, written, (moment, *written.results)))
        if bracket.results:
            blocks.append(Equation(same, right, (same, *unknowns)))
    clamping.sheet.step("Write the slope-deflection equations", *blocks)


def of_equilibrium(solved: Solved, sums: Sequence[Expression], loads: Sequence[Result]) -> None:
    """There is one of the `sums` for each joint, and then for each sway with its load."""
    clamping, moments, blocks = solved.clamping, solved.moments, list[Block]()
    joints, named = clamping.skeleton.turning, tuple(moments.values())
    rows = (Equation(each, ZERO, solved.unknowns) for each in sums)
    for joint in joints:
        meeting = total(moments[end] for end in clamping.skeleton.rigid_ends(joint))
        outside = clamping.on_joint(joint).value
        aside = ", with the moment that is applied to it" if outside else ""
        blocks.append(f"Joint {escaped(joint)} is in equilibrium{aside}:")
        blocks += [Equation(meeting + outside, ZERO, named), next(rows)]
    for (mode, _), load in zip(solved.sways, loads, strict=True):
        left, right = sway.of_moments(clamping, mode, moments), Number(load.value)
        clamping.sheet.relations.append(left - right)
        blocks += [*sway.explained(clamping, mode), load, "Nothing else holds it, so:"]
        blocks += [Equation(left, right, named), next(rows)]
    blocks += ["Together, these give:" if len(sums) > 1 else "Hence:", *solved.unknowns]
    if clamping.ei != 1 and joints:
        angles = (
            f"${_plain(each).symbol} = {{{figure(each.value / clamping.ei, 'rad')}}}$"
            for each in solved.unknowns[: len(joints)]
        )
        blocks.append(f"That is, {listed(angles)}, positive {clamping.sense}.")
    clamping.sheet.step("Write the equations of equilibrium, and solve them", *blocks)


def _symbol(latex: str) -> Result:
    """It stands in an equation that is only shown."""
    return Result(1.0, "", latex, "", ZERO)


def _plain(movement: Result) -> Result:
    return _symbol(movement.symbol.removeprefix("EI"))
