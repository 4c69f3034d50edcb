"""Which bars go slack, of those that carry only tension or only compression.

In the answer, no working bar has the wrong force, and no slack bar would have to stretch. Bars are
taken out and put back until that holds. All the wrong ones are tried at once. If that ever returns
to an earlier state, only the first wrong bar changes at each step, which is certain to end.
"""

from functools import cached_property

import numpy as np

from .equations import Equations
from .loading import Loading
from .matrices import Array
from .model import FreeStrain, Member, Misfit, Structure, StructureError
from .solver import Solver, UnstableError
from .statics import Statics

MOST_STEPS = 2000
_ROUND_OFF = 1e-10


class Trial:
    """The structure with the `slack` bars left out. Raises `UnstableError` if it then moves."""

    def __init__(self, structure: Structure, slack: frozenset[str]) -> None:
        self.structure, self.slack = structure, slack
        self.equations = Equations(structure, slack)
        self.solver = Solver(self.equations)
        self.loading = Loading(self.equations, structure.loads)

    @cached_property
    def _one_way(self) -> list[Member]:
        return [bar for bar in self.structure.members.values() if bar.only]

    @cached_property
    def _unknowns(self) -> Array:
        return self.solver.solve(self.loading.right)[:, 0]

    @cached_property
    def _least_force(self) -> float:
        return _ROUND_OFF * float(
            abs(self._unknowns[self.equations.freedom_count :]).max(initial=0)
        )

    def wrong(self) -> list[str]:
        """The working bars that should be slack, and the slack bars that should work.

        Members without EA are the limit of very stiff ones. So a force that grows with their
        stiffness counts before any other, and their own stretch decides a gap that is otherwise 0.
        """
        locked_in = self.solver.forbidden(self.loading.right)
        stretches = np.zeros_like(self.loading.right)
        for row, length in self.equations.rigid.items():
            stretches[row] = length * self._unknowns[row]
        slight = self.solver.solve(stretches)[:, 0]
        names = []
        for bar in self._one_way:
            if bar.name in self.slack:
                wrong = (self._slackness(bar) or self._gap(bar, slight)) < 0
            elif (row := self.equations.axial[bar.name]) in locked_in:
                wrong = _sign(bar) * locked_in[row] < 0
            else:
                wrong = _sign(bar) * self._unknowns[row] < -self._least_force
            if wrong:
                names.append(bar.name)
        return names

    def _slackness(self, bar: Member) -> float:
        free = self.loading.free.get(bar.name, FreeStrain())
        gap = self._gap(bar, self._unknowns, free.elongation)
        # Where nothing can move, even the movements that the gap is judged by are round-off.
        softest = max(self.equations.flexibility) or 1.0
        return gap if abs(gap) > _ROUND_OFF * self._least_force * softest else 0.0

    def _gap(self, bar: Member, movements: Array, elongation: float = 0.0) -> float:
        """How far a slack bar's ends must move before it works."""
        first, second = (self.equations.freedoms[node]["x"] for node in bar.ends)
        ends = np.array([movements[start : start + len(bar.axis)] for start in (first, second)])
        gap = _sign(bar) * (elongation - float((ends[1] - ends[0]) @ bar.axis))
        return gap if abs(gap) > _ROUND_OFF * (abs(ends).sum() + abs(elongation)) else 0.0

    def _slackened(self, name: str) -> Array:
        """The unknowns when a working bar is given a unit of slack, and there is no load."""
        right = np.zeros_like(self.loading.right)
        right[self.equations.axial[name]] = -_sign(self.structure.members[name])
        return self.solver.solve(right)[:, 0]

    def _closed_by(self, movements: Array) -> list[Member]:
        bars = [bar for bar in self._one_way if bar.name in self.slack]
        return [bar for bar in bars if self._gap(bar, movements) < -1e-8]

    def changing(self, name: str) -> "Trial":
        """With one bar changed. If the structure then moves, the first bar to stop it works."""
        try:
            return Trial(self.structure, self.slack ^ {name})
        except UnstableError as error:
            movements = self._slackened(name)
            if closed := self._closed_by(movements):
                return Trial(self.structure, self.slack ^ {name, closed[0].name})
            only = self.structure.members[name].only
            others = ", ".join(bar.name for bar in self._closed_by(-movements)[:10])
            raise StructureError(
                f"members.{name}: {name} carries only {only}, and goes slack under these loads"
                f"{f', with {others}' if others else ''}; then {error}"
            ) from None

    def loose(self) -> list[tuple[str, Statics]]:
        """Other positions that the structure could as well take, each with the bar that lets it.

        Both diagonals of a panel may be slack, if it has no shear. One is then counted as working,
        with no force, and the panel can rack until the other works.
        """
        others = []
        for bar in self._one_way:
            row = self.equations.axial.get(bar.name)
            if row is None or abs(self._unknowns[row]) > self._least_force:
                continue
            movements = self._slackened(bar.name)
            closed = self._closed_by(movements)
            if not closed or movements[self.equations.freedom_count :].any():
                continue
            play = min(self._slackness(each) / -self._gap(each, movements) for each in closed)
            loads = (*self.structure.loads, Misfit(bar.name, -_sign(bar) * play))
            loading = Loading(self.equations, loads)
            if play > 0 and not self.solver.forbidden(loading.right):
                others.append((bar.name, Statics.solved(loading, self.solver)))
        return others


def settled(structure: Structure) -> Trial:
    """The structure as it stands under its loads."""
    trial = Trial(structure, frozenset())
    if not any(member.only for member in structure.members.values()):
        return trial
    seen: set[frozenset[str]] = set()
    careful = False
    for _ in range(MOST_STEPS):
        wrong = trial.wrong()
        if not wrong:
            return trial
        careful = careful or trial.slack in seen
        seen.add(trial.slack)
        trial = trial.changing(wrong[0]) if careful else _changing_many(trial, wrong)
    raise StructureError(
        f"members: which bars go slack was not settled within the limit of {MOST_STEPS:,} steps"
    )


def _changing_many(trial: Trial, wrong: list[str]) -> Trial:
    while len(wrong) > 1:
        try:
            return Trial(trial.structure, trial.slack.symmetric_difference(wrong))
        except UnstableError:
            wrong = wrong[::2]
    return trial.changing(wrong[0])


def _sign(bar: Member) -> float:
    return 1.0 if bar.only == "tension" else -1.0
