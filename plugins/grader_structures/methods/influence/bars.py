"""The one equation that gives a bar's force at a section of a truss, and the mistakes in it."""

from collections.abc import Iterator, Mapping

from grader_structures.mechanics import Effect, MemberEffect
from grader_structures.methods.equilibrium.bodies import Balance
from grader_structures.methods.equilibrium.truss import geometry, rows, terms
from grader_structures.methods.expressions import Mistake, Number, Outcome, Result
from grader_structures.methods.influence.plan import Load
from grader_structures.methods.naming import escaped, position
from grader_structures.methods.worksheet import Worksheet

MULTIPLIED = Mistake(
    "multiplied-by-slope",
    "Multiplied by the slope ratio instead of divided",
    "You seem to have multiplied the shear by a ratio of the diagonal's sides. Only the diagonal's "
    "vertical component balances the shear, so divide by the sine of its slope.",
)
NOT_DIVIDED = Mistake(
    "shear-or-moment-only",
    "Panel's shear or moment given as the force",
    "This is the shear or the moment at the section. One more step turns it into the force in the "
    "member.",
)
SLOPE_IGNORED = Mistake(
    "chord-slope-ignored",
    "The chord's slope ignored",
    "You seem to have given the whole shear to this member. A chord slopes, so it carries some: "
    "take moments about the point where the cut chords meet.",
)
NOT_SQUARE = Mistake(
    "lever-arm-not-perpendicular",
    "Lever arm measured along the chord",
    "Check the diagonal's lever arm. It is measured at right angles to the diagonal, not along the "
    "level chord.",
)
FROM_PANEL = Mistake(
    "measured-from-panel",
    "Meeting point measured from the panel",
    "This is the distance from the cut panel. The question measures from the support.",
)
MISTAKES = (
    MULTIPLIED,
    terms.COSINE_FOR_SINE,
    NOT_DIVIDED,
    terms.WRONG_CENTRE,
    SLOPE_IGNORED,
    NOT_SQUARE,
    FROM_PANEL,
)


def meeting_point(sheet: Worksheet, row: Balance) -> tuple[float, Result] | None:
    """If moments are taken about a point off the joints: the x of the nearest support, and the
    horizontal distance from that."""
    structure = sheet.structure
    out = [each for each in rows.cut_bars(row.body) if each.unknown not in row.factors]
    if not structure.is_truss or row.axis or sheet.letter_at(row.pivot) or len(out) != 2:
        return None
    steep, flat = (
        geometry.bar_of(structure, e) for e in sorted(out, key=lambda e: abs(e.way.real))
    )

    def run(node: str) -> float:
        return (position(structure, node) - row.pivot).real

    support, joint = (
        min(nodes, key=lambda n: abs(run(n))) for nodes in (structure.supports, flat.ends)
    )
    if run(support) * (run(joint) - run(support)) < 0 or abs(run(support)) < 1e-9 * flat.length:
        return None
    cut = geometry.named(structure, out)
    return position(structure, support).real, sheet.result(
        "a",
        "a",
        Number(abs(run(joint))) - abs(run(joint) - run(support)),
        sheet.units.length,
        label=f"Horizontal distance $a$ from {escaped(support)} to where the lines of {cut} meet",
        confusions=[(FROM_PANEL, abs(run(end))) for end in steep.ends],
        marked=True,
    )


def mistakes(
    sheet: Worksheet, row: Balance, bar: Effect, load: Load, forces: Mapping[Effect, float]
) -> Iterator[Outcome]:
    """`forces` are those under this load, with the bar's own."""
    if not (sheet.structure.is_truss and len(row.body.nodes) > 1 and isinstance(bar, MemberEffect)):
        return
    member, cut = sheet.structure.members[bar.member], {e.unknown for e in rows.cut_bars(row.body)}
    (run, rise), force = map(abs, member.axis), forces[bar]

    def outside(other: Balance) -> float:
        """The sum of an equation, without the cut bars."""
        reactions = (f * forces.get(u, 0.0) for u, f in other.factors.items() if u not in cut)
        return sum(reactions) + (load.term(other) if load.is_on(row.body) else 0.0)

    if row.axis:
        if row.axis == 1j and terms.is_sloping(member):
            yield from ((MULTIPLIED, force * rise**2), (MULTIPLIED.made(1), force * run))
            yield NOT_DIVIDED, force * rise
    elif sheet.letter_at(row.pivot):
        yield NOT_DIVIDED, force * abs(row.factors[bar])
        for way, end in enumerate(member.ends):
            moved = Balance(row.body, pivot=position(sheet.structure, end))
            yield terms.WRONG_CENTRE.made(way), -outside(moved) / row.factors[bar]
    elif bar in (upward := Balance(row.body, 1j)).factors:
        yield SLOPE_IGNORED, -outside(upward) / upward.factors[bar]
        yield NOT_SQUARE, force * rise
