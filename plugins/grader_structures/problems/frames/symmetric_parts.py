"""The parts and mistakes of a frame that is worked on the half or quarter that symmetry leaves."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from grader import Part
from grader_structures import solve
from grader_structures.methods.moment_distribution import Distribution
from grader_structures.problems.common import Slip, Slips, are_unseen, is_robust
from grader_structures.problems.frames.frames import (
    Far,
    Frame,
    FrameEnd,
    Term,
    end_moment_finds,
    free_moment,
)
from grader_structures.problems.indeterminate import distribution_slips

Misreading = tuple[str, Distribution]

SIGNS = (
    "$M_{BA}$ is the moment at end B of member AB, and so on. End moments are "
    "**positive clockwise** on the member's end."
)
SHARED_SLIPS = {
    "rigidity-ignored": Slip(
        "Differing EI ignored",
        "You seem to have given every member the same EI. A member's stiffness depends on its "
        "own rigidity as well as its length.",
    ),
    "no-carry-over": distribution_slips.SLIPS["no-carry-over"],
}
SYMMETRY_SLIPS = SHARED_SLIPS | {
    "stiffness-not-halved": Slip(
        "Stiffness not halved across the line of symmetry",
        "You seem to have used 4EI/L for a member that the line of symmetry cuts. Its two ends "
        "turn equally and oppositely, which makes it less stiff.",
    ),
    "wrong-fixed-end-formula": Slip(
        "wL²/8 or PL/4 as a fixed-end moment",
        "You seem to have started from the moment of a simply supported span. Start from a "
        "member that is clamped at both ends.",
    ),
    "end-moments-left-out": Slip(
        "Midspan moment of a simple span",
        "This is the moment of a simply supported span. The moments at its ends change it.",
    ),
}


def shared_misreadings(frame: Frame) -> Iterator[Misreading]:
    def plain(end: FrameEnd) -> FrameEnd:
        return replace(end, span=end.span.model_copy(update={"rigidity": 1.0}))

    right = frame.distribution
    yield "rigidity-ignored", frame.changed(plain).distribution
    yield "no-carry-over", replace(right, ends=tuple(replace(e, carry_over=0) for e in right.ends))


def symmetry_misreadings(frame: Frame) -> Iterator[Misreading]:
    yield from shared_misreadings(frame)
    for end in frame.ends:
        if end.far is Far.SYMMETRIC:
            # Both slabs of a culvert are alike, and a student treats them alike.
            alike = [other.name for other in frame.ends if other.span == end.span]
            yield "stiffness-not-halved", stiffened(frame, alike, Far.CLAMPED)
    yield "wrong-fixed-end-formula", scaled(frame, {"udl": 12 / 8, "central": 8 / 4})


def stiffened(frame: Frame, names: Collection[str], far: Far) -> Distribution:
    """The table with the wrong stiffness at these ends, and its carry-overs as they were."""
    right = frame.distribution
    ends = (
        replace(column, stiffness=replace(end, far=far).stiffness) if end.name in names else column
        for end, column in zip(frame.ends, right.ends, strict=True)
    )
    return replace(right, ends=tuple(ends))


def scaled(frame: Frame, times: Mapping[str, float]) -> Distribution:
    """The table with the fixed-end moments of these causes multiplied."""

    def change(end: FrameEnd) -> FrameEnd:
        terms = {c: Term(t.moment * times.get(c, 1), t.working) for c, t in end.terms.items()}
        return replace(end, terms=terms)

    return frame.changed(change).distribution


def is_fair(frame: Frame, shown: Collection[float]) -> bool:
    """Whether every joint is well out of balance, and no answer is small or already printed."""
    hand, clamped, moments = frame.distribution, frame.clamped, frame.moments()
    scale, free = max(map(abs, clamped.values())), free_moment(frame.ends[-1].span)
    factors = [hand.factor(end) for end in hand.at("B") if end.stiffness]
    loaded = [moment for moment in clamped.values() if moment]
    return (
        min(factors) > 0.15
        and all(is_robust([end.fixed_end_moment for end in hand.at(j)]) for j in frame.joints)
        and min(map(abs, [*moments.values(), *loaded])) > 0.1 * scale
        and is_robust([free, moments["BC"]])
        and are_unseen([*factors, *loaded, *moments.values(), free + moments["BC"]], shown)
    )


def with_finds(structure: Mapping[str, Any], frame: Frame) -> dict[str, Any]:
    """The structure, with the moment at each end in the table and in the middle of BC."""
    middle = {"M_mid": {"moment": "BC", "at": frame.ends[-1].span.length / 2}}
    return {**structure, "find": end_moment_finds("M", frame.clamped) | middle}


class Worksheet:
    """The frame's last end is BC, and every joint that turns has the factor of BA."""

    def __init__(
        self,
        slips: Slips,
        frame: Frame,
        structure: Mapping[str, Any],
        wrong: Iterable[Misreading],
        unit: str,
    ) -> None:
        self._slips, self._frame, self._unit = slips, frame, unit
        self._hand, self._wrong = frame.distribution, list(wrong)
        self._totals = [(slip, table.totals()) for slip, table in self._wrong]
        self._loaded = [end.name for end in frame.ends if end.terms]
        self._scale = max(map(abs, frame.clamped.values()))
        clamped = {
            "supports": dict.fromkeys("ABCD", "fixed"),
            "find": end_moment_finds("FEM", frame.clamped),
        }
        self.keys = solve(structure) | solve({**structure, **clamped})

    def groups(self, finals: Iterable[str]) -> dict[str, list[Part]]:
        return {
            "distribution factor": [self._factor()],
            "fixed-end moments": [self._clamped(end) for end in self._loaded],
            "final moments": [self._final(end) for end in finals],
        }

    def midspan(self, label: str, end_moment: str) -> Part:
        """`end_moment` is a formula for the moment at B of BC."""
        free = free_moment(self._frame.ends[-1].span)
        outcomes = [(slip, free + totals["BC"]) for slip, totals in self._totals]
        return self._slips.part(
            "M_mid",
            label,
            self.keys["M_mid"],
            self._unit,
            self._scale,
            [*outcomes, ("end-moments-left-out", free)],
            sign="sagging",
            follows=f"{free:.10g} + {end_moment}",
        )

    def _factor(self) -> Part:
        def share(table: Distribution) -> float:
            return next(table.factor(end) for end in table.ends if end.name == "BA")

        outcomes = [(slip, share(table)) for slip, table in self._wrong]
        label = r"Distribution factor $\text{DF}_{BA}$"
        return self._slips.part("DF_BA", label, share(self._hand), "", 1, outcomes)

    def _clamped(self, end: str) -> Part:
        outcomes = [
            (slip, column.fixed_end_moment)
            for slip, table in self._wrong
            for column in table.ends
            if column.name == end
        ]
        name, aside = f"FEM_{end}", " of the cantilever" * (end == "BE")
        label = rf"Fixed-end moment $\text{{FEM}}_{{{end}}}${aside}"
        return self._slips.part(
            name, label, self.keys[name], self._unit, self._scale, outcomes, sign="clockwise"
        )

    def _final(self, end: str) -> Part:
        name = f"M_{end}"
        outcomes = [(slip, totals[end]) for slip, totals in self._totals]
        return self._slips.part(
            name,
            f"Final moment $M_{{{end}}}$",
            self.keys[name],
            self._unit,
            self._scale,
            outcomes,
            sign="clockwise",
            follows=self._converged(end),
        )

    def _converged(self, end: str) -> str:
        """The column's sum after endless cycles, from the student's factor and moments."""
        near, far = end[0], end[1]
        if near not in self._frame.joints:
            return f"M_{far}{near}/2"
        share = "DF_BA" if {near, far} == {"A", "B"} else "(1 - DF_BA)"
        formula = f"{f'FEM_{end}' * (end in self._loaded)} - {share}*{self._balanced(near)}"
        if far in self._frame.joints:
            formula += f" - DF_BA/2*{self._balanced(far)}"
        return formula.strip()

    def _balanced(self, joint: str) -> str:
        """All that is ever out of balance at a joint."""

        def excess(at: str) -> str:
            return f"({' + '.join(f'FEM_{end}' for end in self._loaded if end[0] == at) or 0})"

        for other in self._frame.joints:
            if other != joint:
                return f"({excess(joint)} - DF_BA/2*{excess(other)})/(1 - DF_BA^2/4)"
        return excess(joint)
