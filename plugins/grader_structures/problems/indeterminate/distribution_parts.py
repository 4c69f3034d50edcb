"""The parts of a moment-distribution question, and how each follows from those before it."""

from collections.abc import Callable, Iterator

from grader import Cell, NumberPart, Part, Row, TablePart
from grader_structures.methods.moment_distribution import Distribution, End, Line
from grader_structures.methods.notation import UNITS
from grader_structures.problems.common import Outcome
from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    distribution_of,
)
from grader_structures.problems.indeterminate.distribution_slips import (
    SLIPS,
    propped_moment,
    wrong_tables,
)

_TABLE_POINTS_A_COLUMN = 1.5


def unknown_ends(beam: ContinuousBeam) -> list[str]:
    """One end at each support whose moment statics does not give."""
    table = distribution_of(beam)
    joints = dict.fromkeys(end.joint for end in table.ends if end.joint not in table.pins)
    return [table.at(joint)[0].name for joint in joints]


def table_cycles(beam: ContinuousBeam) -> int:
    """How many cycles a student fills in. One is exact where only one joint is balanced."""
    return 2 if len(distribution_of(beam).joints) > 1 else 1


class Worksheet:
    """`keys` holds the solver's `FEM_` of every end and its `M_` of the unknown ones."""

    def __init__(self, beam: ContinuousBeam, keys: dict[str, float]) -> None:
        self._beam, self._keys, self._unit = beam, keys, UNITS[beam.units].moment
        self._hand = distribution_of(beam)
        self._ends = {end.name: end for end in self._hand.ends}
        self._wrong = list(wrong_tables(beam))
        self._scale = max(abs(end.fixed_end_moment) for end in self._hand.ends)

    def factors(self) -> list[Part]:
        return [self._factor(self._hand.at(joint)[0]) for joint in self._hand.joints]

    def clamped(self) -> list[Part]:
        return [self._clamped(end) for end in self._hand.ends]

    def finals(self) -> list[Part]:
        wrong = [(slip, table.totals()) for slip, table in self._wrong]
        return [
            SLIPS.part(
                f"M_{name}",
                f"Final moment $M_{{{name}}}$",
                self._keys[f"M_{name}"],
                self._unit,
                self._scale,
                [(slip, totals[name]) for slip, totals in wrong],
                sign="clockwise",
                follows=self._converged(self._ends[name]),
            )
            for name in unknown_ends(self._beam)
        ]

    def table(self) -> Part:
        hand = self._hand
        factors = [_cell(self._factor(e)) if e.joint in hand.joints else None for e in hand.ends]
        moments = tuple(_cell(self._clamped(end)) for end in hand.ends)
        rows = (
            Row(label="Factor", cells=tuple(factors), scale=1),
            Row(
                label="Fixed-end",
                cells=moments,
                unit=self._unit,
                scale=self._scale,
                sign="clockwise",
            ),
            *self._cycle_rows(),
        )
        return TablePart(
            name="table",
            label="Distribution table",
            columns=tuple(self._ends),
            rows=rows,
            points=_TABLE_POINTS_A_COLUMN * len(self._ends),
        )

    def _outcomes(self, end: End, read: Callable[[Distribution, End], float]) -> list[Outcome]:
        column = self._hand.ends.index(end)
        return [(slip, read(table, table.ends[column])) for slip, table in self._wrong]

    def _factor(self, end: End) -> NumberPart:
        name, share = f"DF_{end.name}", self._share(end)
        return SLIPS.part(
            name,
            rf"Distribution factor $\text{{DF}}_{{{end.name}}}$",
            self._hand.factor(end),
            "",
            1,
            self._outcomes(end, Distribution.factor),
            follows=None if share == name else share,
            by_hand=True,
        )

    def _clamped(self, end: End) -> NumberPart:
        wrong = self._outcomes(end, lambda _, other: other.fixed_end_moment)
        wrong.append(("wrong-fixed-end-formula", propped_moment(self._hand, end)))
        name, aside = f"FEM_{end.name}", " of the overhang" * self._beam.is_overhang(end.name)
        label = rf"Fixed-end moment $\text{{FEM}}_{{{end.name}}}${aside}"
        key = self._keys[name]
        return SLIPS.part(
            name, label, key, self._unit, self._scale, wrong, sign="clockwise", by_hand=True
        )

    def _cycle_rows(self) -> Iterator[Row]:
        hand, cycles = self._hand, table_cycles(self._beam)
        wrong = [
            (slip, {(line.kind, line.cycle): line.moments for line in table.lines(cycles)})
            for slip, table in self._wrong
            # The other mistakes show in the first two lines, and follow-through carries them on.
            if "carry-over" in slip
        ]
        unbalanced = {j: [f"FEM_{end.name}" for end in hand.at(j)] for j in hand.joints + hand.pins}
        for line in hand.lines(cycles):
            cells: dict[str, Cell] = {}
            for name in self._boxes(line):
                end, key, follows = self._ends[name], line.moments.get(name, 0.0), None
                cell = f"{'bal' if line.kind == 'balance' else 'co'}{line.cycle}_{name}"
                outcomes = []
                if line.kind == "balance":
                    share = f"*{self._share(end)}" if line.cycle else ""
                    follows = f"-({' + '.join(unbalanced[end.joint])}){share}"
                else:
                    place = (line.kind, line.cycle)
                    outcomes = [(slip, at.get(place, {}).get(name, 0.0)) for slip, at in wrong]
                    outcomes = [(s, v) for s, v in outcomes if (s == "no-carry-over") == bool(key)]
                    if name in line.moments:
                        follows = f"bal{line.cycle}_{end.far}/2"
                        unbalanced.setdefault(end.joint, []).append(cell)
                mistakes = SLIPS.recognised(outcomes, key, self._scale)
                cells[name] = Cell(key=key, name=cell, follows=follows, mistakes=mistakes)
            if line.kind == "balance":
                unbalanced |= {name[0]: [] for name in cells}
            row = tuple(cells.get(name) for name in self._ends)
            yield Row(
                label=line.label, cells=row, unit=self._unit, scale=self._scale, sign="clockwise"
            )

    def _boxes(self, line: Line) -> list[str]:
        """A carry-over line has a box at a released end too, or it would show that none is due."""
        if line.kind == "balance" or line.cycle == 0:
            return list(line.moments)
        balanced = self._hand.joints
        return [name for name, end in self._ends.items() if end.far[0] in balanced]

    def _share(self, end: End) -> str:
        first = self._hand.at(end.joint)[0]
        return f"DF_{end.name}" if end == first else f"(1 - DF_{first.name})"

    def _converged(self, end: End) -> str:
        """The column's sum after endless cycles, from the student's factors and moments."""
        terms = [self._released(end)]
        if end.joint in self._hand.joints:
            terms.append(f"{self._share(end)}*{self._balanced(end.joint)}")
        if end.far[0] in self._hand.joints:
            terms.append(f"{self._share(self._ends[end.far])}/2*{self._balanced(end.far[0])}")
        return " - ".join(terms)

    def _released(self, end: End) -> str:
        """The moment at an end once the pins have been released."""
        if end.far[0] not in self._hand.pins:
            return f"FEM_{end.name}"
        excess = " + ".join(f"FEM_{other.name}" for other in self._hand.at(end.far[0]))
        return f"FEM_{end.name} - ({excess})/2"

    def _balanced(self, joint: str) -> str:
        """All that is ever out of balance at a joint."""
        excess, kept = self._eliminated(joint, None)
        return f"{excess}/{kept}"

    def _eliminated(self, joint: str, towards: str | None) -> tuple[str, str]:
        """A joint's equation, `kept * total = excess`, with its other neighbours eliminated.

        Each neighbour's total reaches the joint through half of that neighbour's factor.
        """
        excess, kept = " + ".join(map(self._released, self._hand.at(joint))), "1"
        for end in self._hand.at(joint):
            if (neighbour := end.far[0]) != towards and neighbour in self._hand.joints:
                its_excess, its_kept = self._eliminated(neighbour, joint)
                back = self._share(self._ends[end.far])
                excess += f" - {back}/2*{its_excess}/{its_kept}"
                kept += f" - {back}*{self._share(end)}/4/{its_kept}"
        return f"({excess})", f"({kept})"


def _cell(part: NumberPart) -> Cell:
    return Cell(key=part.key, name=part.name, mistakes=part.mistakes, follows=part.follows)
