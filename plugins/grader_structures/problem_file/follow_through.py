"""Follow-through: a formula for each part, in terms of the earlier parts that give it by statics.

The factors come from equations of equilibrium, and the constant comes from the keys. So a formula
gives what a correct method would give from the student's own values.
"""

import keyword
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import pairwise

from grader_structures.mechanics import Analysis, Effect, Find, MemberEffect, Side
from grader_structures.mechanics.model import is_movement
from grader_structures.problem_file.by_hand import MOST_MEMBERS, is_straight
from grader_structures.problem_file.by_hand.relations import Rates, Relations
from grader_structures.problem_file.by_hand.runs import run_of

# In characters. This keeps a formula within the limit on its number of terms.
_LONGEST_PEAK = 1000


def formulas(analysis: Analysis, finds: Mapping[str, Find]) -> dict[str, str]:
    """The formula of each part that has one. `finds` are keyed by part name, in order."""
    forces = {
        name: find
        for name, find in finds.items()
        if find.is_standing and not is_movement(find.effect)
    }
    structure = analysis.structure
    if len(forces) > 1 and len(structure.members) <= MOST_MEMBERS and is_straight(structure):
        with suppress(ValueError, ArithmeticError):
            return dict(_Writer(analysis).formulas(forces))
    return {}


class _Writer:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._relations = analysis, Relations(analysis)
        self._names: dict[Effect, str] = {}

    def formulas(self, finds: Mapping[str, Find]) -> Iterator[tuple[str, str]]:
        for name, find in finds.items():
            effect = find.effect
            if isinstance(effect, MemberEffect) and find.extreme:
                if effect.quantity == "moment" and (formula := self._peak(find, effect.member)):
                    yield name, formula
            elif effect not in self._names:
                if rates := self._relations.rates(effect, list(self._names)):
                    yield name, self._linear(self._value(effect), rates)
                if not keyword.iskeyword(name):
                    self._names[effect] = name

    def _value(self, effect: Effect) -> float:
        return self._analysis.result(Find(effect)).value

    def _linear(self, value: float, rates: Rates) -> str:
        rates = {each: float(f"{rate:.10g}") for each, rate in rates.items() if rate}
        rest = value - sum(rate * self._value(each) for each, rate in rates.items())
        terms = (f"{rate:+.10g}*{self._names[each]}" for each, rate in rates.items())
        return f"{rest:.14g}{''.join(terms)}"

    def _peak(self, find: Find, name: str) -> str | None:
        """The extreme of the student's own diagram: at a load, or where their shear is zero."""
        structure = self._analysis.structure
        member = structure.members[name]
        if not member.bends:
            return None
        run = run_of(structure, [member], member.ends)
        near = self._analysis.result(find).section or 0.0
        first, last = self._relations.rates_at_ends(name, near, list(self._names))
        if not (first or last) or any(each.first != each.last for each in run.spreads):
            return None

        def rates(of_first: float, of_last: float) -> Rates:
            return {e: of_first * first.get(e, 0) + of_last * last.get(e, 0) for e in first | last}

        def moment(at: float, side: Side) -> str:
            value = self._value(MemberEffect("moment", name, at, side))
            return self._linear(value, rates(1 - at / run.length, at / run.length))

        edges = (x for each in run.spreads for x in (each.start, each.end))
        places = sorted({0.0, member.length, *(point.at for point in run.points), *edges})
        options = []
        for start, end in pairwise(places):
            options.append(moment(end, "before"))
            w = sum(run.across(s.first) for s in run.spreads if s.start <= start < s.end)
            if w and (w > 0) == (find.extreme == "max"):
                value = self._value(MemberEffect("shear", name, start))
                shear = f"({self._linear(value, rates(-1 / run.length, 1 / run.length))})"
                reach = f"min(max({shear}/{w:.14g},0),{end - start:.14g})"
                options[-1] = f"{moment(start, 'after')}+{reach}*({shear}-{w / 2:.14g}*{reach})"
            else:
                options.append(moment(start, "after"))
        formula = f"{find.extreme}({','.join(dict.fromkeys(options))})"
        return formula if len(formula) <= _LONGEST_PEAK else None
