"""The parts of a question on a truss member's influence line, and how they follow."""

from collections.abc import Mapping
from typing import Any

from grader import Part, SketchPart, Station
from grader_structures import solve
from grader_structures.methods.influence_areas import Loading
from grader_structures.methods.notation import Units
from grader_structures.problems.trusses.influence_slips import (
    SLIPS,
    from_wrong_side,
    wrong_ordinates,
)
from grader_structures.problems.trusses.sections import Section
from grader_structures.problems.trusses.trusses import tex_name
from grader_structures.questions.sketches import unbroken, with_mistakes

_ORDINATES = ("ordinate_left", "ordinate_right")


def ordinates(section: Section, keys: Mapping[str, float]) -> list[Part]:
    scale = max(abs(keys[name]) for name in _ORDINATES)
    parts: list[Part] = []
    for name, joint in zip(_ORDINATES, section.panel, strict=True):
        wrong = [(slip, ordinate(joint)) for slip, ordinate in wrong_ordinates(section)]
        wrong.append(("load-on-wrong-side", from_wrong_side(section, joint)))
        label = f"Ordinate for the unit load at ${tex_name(joint)}$"
        parts.append(SLIPS.part(name, label, keys[name], "", scale, wrong, sign="tension"))
    return parts


def sketch(section: Section, structure: Mapping[str, Any], units: Units) -> Part:
    truss = section.truss
    find = {j: {"axial": section.bar, "unit_load_at": truss.deck_position(j)} for j in truss.deck}
    keys = solve({**structure, "find": find})
    part = SketchPart(
        name="influence_line",
        label=f"Influence line for ${tex_name(section.bar)}$",
        stations=tuple(
            Station(
                x=truss.joints[j].x,
                label=j,
                ordinate=round(keys[j], 12) + 0.0,
                follows=_along_line(section, truss.joints[j].x),
            )
            for j in truss.deck
        ),
        x_unit=units.length,
        sign="tension",
        points=2,
    )
    wrong = (
        unbroken(SLIPS.named(slip), map(at, truss.deck)) for slip, at in wrong_ordinates(section)
    )
    return with_mistakes(part, wrong)


def _along_line(section: Section, x: float) -> str | None:
    """On each side of the cut panel, the line runs straight to zero at the support."""
    span, (left, right) = section.truss.span, (section.truss.joints[j].x for j in section.panel)
    share = x / left if x <= left else (span - x) / (span - right)
    return f"{share:.12g}*{_ORDINATES[x > left]}" if share else None


def forces(
    section: Section, loading: Loading, keys: Mapping[str, float], units: Units
) -> list[Part]:
    """The force under the dead load, then the maximum and the minimum."""
    line = section.influence_line()
    wrong_lines = [(slip, section.influence_line(at)) for slip, at in wrong_ordinates(section)]
    scale = max(abs(keys["F_max"]), abs(keys["F_min"]))

    def part(name: str, label: str, wrong: list[tuple[str, float]], follows: str) -> Part:
        return SLIPS.part(
            name, label, keys[name], units.force, scale, wrong, sign="tension", follows=follows
        )

    wrong = [(slip, loading.dead * other.net_area) for slip, other in wrong_lines]
    follows = f"{loading.dead}*({_net_area(section)})"
    parts = [part("F_dead", r"Force under the dead load alone, $F_\text{dead}$", wrong, follows)]
    for sign, word in ((1, "Maximum"), (-1, "Minimum")):
        dead, live, point = loading.terms(line, sign)
        wrong = [(slip, sum(loading.terms(other, sign))) for slip, other in wrong_lines]
        wrong += [("load-left-out", live + point), ("load-left-out", dead + live)]
        wrong.append(("opposite-area-loaded", dead + loading.live * line.net_area + point))
        short = word[:3].lower()
        label = rf"{word} force, $F_\text{{{short}}}$"
        parts.append(part(f"F_{short}", label, wrong, "F_dead" + _live(section, loading, sign)))
    return parts


def _outer_areas(section: Section) -> tuple[float, float]:
    """The area from each end of the deck to the cut panel, for a unit ordinate at the panel."""
    truss = section.truss
    start, left, right, end = (
        truss.joints[joint].x for joint in (truss.deck[0], *section.panel, truss.deck[-1])
    )
    sides = ((start, left), (truss.span - end, truss.span - right))
    before, after = ((inner**2 - outer**2) / (2 * inner) for outer, inner in sides)
    return before, after


def _panel_length(section: Section) -> float:
    left, right = (section.truss.joints[joint].x for joint in section.panel)
    return right - left


def _net_area(section: Section) -> str:
    shares = (outer + _panel_length(section) / 2 for outer in _outer_areas(section))
    return " + ".join(f"{a:.12g}*{name}" for a, name in zip(shares, _ORDINATES, strict=True))


def _live(section: Section, loading: Loading, sign: int) -> str:
    """What the live load adds, from the student's two ordinates, whatever their signs."""
    extreme = "max" if sign > 0 else "min"
    left, right = (f"{extreme}({name}, 0)" for name in _ORDINATES)
    before, after = _outer_areas(section)
    # The share of the cut panel that lies on this side of the axis.
    share = f"abs({left} + {right})/(abs(ordinate_left) + abs(ordinate_right))"
    panel = f"{_panel_length(section) / 2}*({left} + {right})*{share}"
    area = f"{before:.12g}*{left} + {panel} + {after:.12g}*{right}"
    return f" + {loading.live}*({area}) + {loading.point}*{extreme}({left}, {right})"
