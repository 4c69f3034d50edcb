"""The first cycles of a distribution, as a table that a student fills in."""

from collections.abc import Sequence

from grader_structures.methods.displacement.balancing import (
    CARRIED_TO_PIN,
    NO_CARRY_OVER,
    Distribution,
    Line,
)
from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.expressions import ZERO, Expression, Outcome, Result
from grader_structures.methods.naming import escaped
from grader_structures.methods.notation import listed, paragraphs
from grader_structures.methods.working import Cell, Table


def procedure(pins: Sequence[str], joints: Sequence[str], *first: str) -> str:
    """What a student must be told, because textbooks set the table out in several ways."""
    steps = list(first)
    if pins:
        steps.append(f"Release {listed(pins)} by balancing there. On the next line, carry over.")
    if joints:
        together = " at the same time" if len(joints) > 1 else ""
        zeros = ", and enter 0 where nothing is carried" if pins else ""
        steps.append(f"Balance {listed(joints)}{together}. On the next line, carry over{zeros}.")
    if len(joints) > 1:
        steps.append("Repeat the last step, so that the table shows 2 cycles.")
    return paragraphs(
        "Fill in the table in this order. Each cell holds what that line adds, not a running sum.",
        "\n".join(f"{number}. {escaped(step)}" for number, step in enumerate(steps, 1)),
    )


def first_cycles(
    clamping: Clamping, distribution: Distribution, label: str
) -> tuple[Table, list[Line]]:
    """Two cycles; or one, which is exact, where only one joint is balanced."""
    columns, rows = distribution.columns, list[list[Cell]]()
    done: list[Line] = []

    def cell(line: Line, name: str, how: Expression, confusions: list[Outcome]) -> Result:
        return clamping.sheet.result(
            f"{'bal' if line.kind == 'balance' else 'co'}{line.cycle}_{name}",
            "",
            how,
            clamping.sheet.units.moment,
            sign=clamping.sense,
            # An earlier mistake shows in the factors or the fixed-end moments, and is followed.
            mistakes=dict.fromkeys(how.wrong, how.value),
            confusions=confusions,
            brief=True,
        )

    def record(line: Line) -> Line:
        is_carried = line.kind == "carry-over"
        confusions = [(NO_CARRY_OVER, 0.0)] if is_carried else []
        cells = {name: cell(line, name, how, confusions) for name, how in line.moments.items()}
        # A released end has a box too, or the table would show that nothing is due there.
        boxes = dict(cells)
        for name, moment in done[-1].moments.items() if is_carried else ():
            if (far := columns[name].far) and distribution.is_pin(far):
                boxes[far] = cell(line, far, ZERO, [(CARRIED_TO_PIN, moment.value / 2)])
        rows.append([line.label, *map(boxes.get, columns)])
        done.append(line._replace(moments=cells))
        return done[-1]

    lines = list(distribution.lines(2 if len(distribution.joints) > 1 else 1, record))
    return Table(["End", *map(escaped, columns)], rows, "table", label, shown=False), lines
