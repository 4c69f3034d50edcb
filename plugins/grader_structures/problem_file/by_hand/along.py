"""Shear and moment along a run, from the values at its first end."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from grader_structures.mechanics import Extreme, Side
from grader_structures.methods.beam_areas import Action, Stretch
from grader_structures.methods.free_bodies import Term
from grader_structures.methods.notation import Units, added, display, paragraphs, table, tex
from grader_structures.numerals import numeral, with_unit
from grader_structures.problem_file.by_hand.runs import SAME, Run
from grader_structures.problem_file.by_hand.working import total


@dataclass(frozen=True)
class Walk:
    run: Run
    shear: float
    moment: float

    def terms(self, action: Action, x: float, side: Side) -> list[Term]:
        loads = [(self.run.across(p.force), x - p.at, p.couple) for p in self.run.before(x, side)]
        if action == "shear":
            return [Term(1, self.shear), *(Term(-1, force) for force, _, _ in loads)]
        return [
            Term(1, self.moment),
            Term(x, self.shear),
            *(Term(-arm, force) for force, arm, _ in loads),
            *(Term(-1, couple) for _, _, couple in loads),
        ]

    def stretches(self, low: float, high: float) -> Iterator[Stretch]:
        run, near = self.run, SAME * self.run.length
        places = {*(p.at for p in run.points), *(x for s in run.spreads for x in s[:2])}
        inside = sorted(x for x in map(abs, places) if low + near < x < high - near)
        for start, end in pairwise([low, *inside, high]):
            if end - start > near:
                over = [s for s in run.spreads if s.start < (start + end) / 2 < s.end]
                a, b = (sum(run.across(s.intensity(x)) for s in over) for x in (start, end))
                shear = total(self.terms("shear", start, "after"))
                yield Stretch(
                    start, end, (a, b), shear, total(self.terms("moment", start, "after"))
                )

    def extreme(
        self, action: Action, which: Extreme, reach: tuple[float, float], units: Units
    ) -> tuple[float, str]:
        """The extreme between two places, and the working."""
        stretches, origin = list(self.stretches(*reach)), self.run.ends[0]
        values = [value for stretch in stretches for value in stretch.ends(action)]
        rows = [
            [
                f"{numeral(each.start)} to {numeral(each.end)}",
                *(" to ".join(dict.fromkeys(map(numeral, each.ends(a)))) for a in _ACTIONS),
            ]
            for each in stretches
        ]
        header = f"From {origin} ({units.length})", f"$V$ ({units.force})", f"$M$ ({units.moment})"
        texts = [
            f"Walk from {origin}. The shear falls by the load that is passed, and the moment rises "
            "by the area of the shear diagram:",
            table(header, rows),
        ]
        for stretch in stretches:
            for t in _turning_points(stretch, action):
                values.append(stretch.value(action, t))
                texts += _at_zero_shear(stretch, t, origin, units) if action == "moment" else []
        value = max(values) if which == "max" else min(values)
        unit = units.moment if action == "moment" else units.force
        word = "greatest" if which == "max" else "least"
        return value, paragraphs(*texts, f"The {word} {action} is **{with_unit(value, unit)}**.")


_ACTIONS: tuple[Action, Action] = ("shear", "moment")


def _turning_points(stretch: Stretch, action: Action) -> list[float]:
    w, k = stretch.intensities[0], stretch.gradient
    k = k if abs(k * stretch.length) > SAME * abs(w) else 0.0
    roots = np.roots([k / 2, w, -stretch.first_shear] if action == "moment" else [k, w])
    near = 1e-7 * stretch.length
    return sorted(
        float(t.real) for t in roots if not t.imag and near < t.real < stretch.length - near
    )


def _at_zero_shear(stretch: Stretch, t: float, origin: str, units: Units) -> list[str]:
    w, k, shear = stretch.intensities[0], stretch.gradient, stretch.first_shear
    powers = zip((shear, -w, -k / 2), ("", r"\,t", r"\,t^2"), strict=True)
    series = " + ".join(tex(c) + power for c, power in powers if c).replace("+ -", "- ")
    area = stretch.value("moment", t) - stretch.first_moment
    start = f"{with_unit(stretch.start, units.length)} from {origin}" if stretch.start else origin
    return [
        f"The moment also peaks where the shear is zero. With $t$ measured on from {start},",
        display("V", series, "0"),
        f"This gives $t = {tex(t, units.length)}$. Add the area of the shear diagram that far:",
        display(
            "M",
            *[added([stretch.first_moment, area])] * bool(stretch.first_moment),
            tex(stretch.value("moment", t), units.moment),
        ),
    ]
