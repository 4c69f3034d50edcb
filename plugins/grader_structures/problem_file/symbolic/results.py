"""The keys of a problem with symbols, and the results that its solution shows."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import pairwise

from grader import Step
from grader_structures.closed_forms.points import NoFormError, Point
from grader_structures.closed_forms.printing import in_latex
from grader_structures.mechanics import AnyFind, Effect, Find, MemberEffect, NodeEffect
from grader_structures.methods import labels
from grader_structures.methods.equilibrium import functions
from grader_structures.methods.equilibrium.functions import Reach
from grader_structures.methods.working import UnsuitedError
from grader_structures.problem_file.symbolic.letters import Letters
from grader_structures.problem_file.symbolic.stand_ins import StandIns
from grader_structures.questions.functions import label
from grader_structures.questions.scales import Scales

# The solution lists the forces in the members only up to these numbers.
MOST_BARS, MOST_REACHES = 30, 8
_ZERO = 1e-9
_TERMS = 5


class Results:
    """Each method that gives a formula raises `NoFormError` if there is none."""

    def __init__(self, stand_ins: StandIns, letters: Letters) -> None:
        self._stand_ins, self._letters = stand_ins, letters
        self._analysis = stand_ins.analysis(stand_ins.first)
        self._structure, self._scales = self._analysis.structure, Scales(self._analysis)

    def of_find(self, name: str) -> str:
        return self._formula(lambda point: self._stand_ins.structure(point).finds[name])

    def _formula(self, find: Callable[[Point], AnyFind]) -> str:
        first = find(self._stand_ins.first)
        scale = self._scales.of(first, self._analysis.result(first))
        value = cache(lambda point: self._stand_ins.analysis(point).result(find(point)).value)
        return self._letters.formula(value, least=[_ZERO * scale])

    def of_reach(self, reach: Callable[[Point], Reach]) -> str:
        exact = cache(lambda point: functions.exact(self._stand_ins.analysis(point), reach(point)))

        def coefficient(power: int, point: Point) -> float:
            return (*exact(point), *[0.0] * _TERMS)[power]

        sizes = [partial(coefficient, power) for power in range(_TERMS)]
        return self._letters.formula(*sizes, least=[0.0] * _TERMS)

    def steps(self) -> Iterator[Step]:
        """The reactions and the forces in the members, but for any that have no formula."""
        structure = self._structure
        reactions = [
            NodeEffect("reaction", node, dof)
            for node, support in structure.supports.items()
            for dof in (("x", "y") if support.incline is not None else ())
            + (*support.holds, *support.springs)
        ]
        bars = [
            MemberEffect("axial", m.name, 0.0) for m in structure.members.values() if not m.bends
        ]
        for title, lines in (
            ("Reactions", self._effects(reactions)),
            ("Forces in the bars", self._effects(bars if len(bars) <= MOST_BARS else [])),
            ("Shear and bending moment", self._functions()),
        ):
            if structure.loads and (text := "\n".join(lines)):
                yield Step(title=title, text=text)

    def _effects(self, effects: "list[NodeEffect] | list[MemberEffect]") -> Iterator[str]:
        def same(effect: Effect, _: Point) -> Find:
            return Find(effect)

        for effect in effects:
            with suppress(NoFormError):
                formula = self._formula(partial(same, effect))
                yield f"- {labels.label(self._structure, Find(effect))}: ${in_latex(formula)}$"

    def _functions(self) -> Iterator[str]:
        def reach(index: int, point: Point) -> Reach:
            return reaches(point)[index]

        reaches = cache(self._reaches)
        first = reaches(self._stand_ins.first)
        for index, each in enumerate(first if len(first) <= 2 * MOST_REACHES else ()):
            with suppress(NoFormError, UnsuitedError):
                formula = self.of_reach(partial(reach, index))
                words = label(self._structure, each, None, in_units=False)
                yield f"- {words}: ${in_latex(formula)}$"

    def _reaches(self, point: Point) -> list[Reach]:
        structure, found = self._stand_ins.structure(point), []
        for beam in structure.beams:
            loads = [at for name, at in structure.load_positions() if name == beam.name]
            for start, end in pairwise(sorted([0.0, *loads, beam.length])):
                if end - start > 1e-7 * beam.length:
                    found += [Reach("shear", beam, start, end), Reach("moment", beam, start, end)]
        return found
