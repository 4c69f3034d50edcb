"""The parts of a question on standing loads, and the mistakes made in them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from grader import Row, TablePart
from grader_structures.conventions import Conventions
from grader_structures.methods.expressions import Mistake, Outcome
from grader_structures.methods.influence import lines, standing
from grader_structures.methods.influence.beams import WRONG_SIDE
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.worksheet import Worksheet
from grader_structures.problems.influence_lines import spans
from grader_structures.problems.influence_lines.lettered_beams import Beam, Effect
from grader_structures.problems.influence_lines.line_questions import beam_question
from grader_structures.problems.influence_lines.standing_loads import Loads, Patch
from grader_structures.questions import parts
from grader_structures.questions.question import Question

Ask = Literal["ordinates", "areas", "totals"]

MISREAD = Mistake(
    "ordinate-from-wrong-side",
    "Ordinate from the wrong side of the section",
    "An ordinate seems to come from the piece of the line on the other side of the section. Check "
    "which side each load stands on.",
)
UNSIGNED = Mistake(
    "signs-ignored",
    "Negative ordinates or areas taken as positive",
    "Ordinates and areas below the axis are negative, and take away from the rest.",
)
AS_POINT = Mistake(
    "patch-as-point-load",
    "A patch replaced by its resultant across the section",
    "A uniform load acts as its resultant only where the line beneath it is one straight piece. "
    "Divide it at the section.",
)
LEFT_OUT = Mistake(
    "patch-left-out",
    "The uniform load left out",
    "This is the effect of the wheels alone. Add that of the uniform load.",
)
MISTAKES = (MISREAD, UNSIGNED, AS_POINT, LEFT_OUT)


def question(
    beam: Beam,
    loads: Loads,
    effects: Sequence[Effect],
    wanted: Collection[Ask],
    conventions: Conventions,
) -> Question:
    wheels = [(wheel.x - beam.start, wheel.load) for wheel in loads.wheels]
    patches = [(p.ends[0] - beam.start, p.ends[1] - beam.start, p.udl) for p in loads.patches]

    def write(sheet: Worksheet, _: Forces) -> None:
        for find in sheet.pending(lambda find: find.is_standing):
            standing.write(sheet, find.effect, wheels, patches)
        lines.relate(sheet)

    find = {}
    for effect in effects:
        for n, wheel in enumerate(loads.wheels, 1):
            find[f"{effect.letter}_y{n}"] = beam.find_ordinate(effect, wheel.x)
        find[effect.letter] = beam.find(effect)
    method = Method("muller-breslau", "influence lines", "deck", write)
    made = beam_question(beam, {"loads": loads.on(beam), "find": find}, conventions, method)
    for effect in effects:
        _Asking(made, beam, loads, effect).ask(wanted)
    return made


@dataclass(frozen=True)
class _Asking:
    question: Question
    beam: Beam
    loads: Loads
    effect: Effect

    def ask(self, wanted: Collection[Ask]) -> None:
        question, loads, effect, letter = self.question, self.loads, self.effect, self.effect.letter
        line = spans.influence_line(self.beam, effect)
        if "ordinates" in wanted:
            names = [f"{letter}_y{n}" for n in range(1, len(loads.wheels) + 1)]
            question.add(lambda made: self._table(made, names), [question[n] for n in names])
        for n, patch in enumerate(loads.patches if "areas" in wanted else (), 1):
            which = f"patch {n}" if loads.patches[1:] else "the uniform load"
            question.ask(
                f"{letter}_area{n}",
                f"Net area of the influence line for ${effect.symbol}$ under {which}",
                result=question[f"A_{letter}_{n}"],
                scale=line.area(1) - line.area(-1),
                outcomes=self._wrong_areas(patch),
            )
        if "totals" in wanted:
            label = f"{effect.quantity.capitalize()} at {effect.point}, ${effect.symbol}$"
            scale = sum(map(abs, loads.terms(line)))
            question.ask(letter, label, scale=scale, outcomes=self._wrong_totals())

    def _table(self, made: parts.Parts, names: list[str]) -> TablePart:
        effect, results = self.effect, [self.question[name] for name in names]
        scale, unit, sign = max(abs(y.value) for y in results), results[0].unit, results[0].sign
        cells = tuple(
            made.cell(parts.Ask(name, y, scale=scale, outcomes=[(MISREAD, self._across(wheel.x))]))
            for name, y, wheel in zip(names, results, self.loads.wheels, strict=True)
        )
        return TablePart(
            name=f"{effect.letter}_ordinates",
            label=f"Ordinate of the influence line for ${effect.symbol}$ under each wheel",
            columns=tuple(f"Wheel {n}" for n in range(1, len(cells) + 1)),
            rows=(Row(label="Ordinate", cells=cells, unit=unit, scale=scale, sign=sign),),
        )

    def _across(self, x: float) -> float:
        """The ordinate by the formula for the other side of the section."""
        line = lines.line_in(self.question.working, self.effect.letter)
        return dict(line.confusions(x - self.beam.start, 0))[WRONG_SIDE]

    def _wrong_areas(self, patch: Patch) -> Iterator[Outcome]:
        (start, end), beam = patch.ends, self.beam
        under = spans.influence_line(beam, self.effect).between(start, end)
        yield UNSIGNED, under.area(1) - under.area(-1)
        if start < beam.x("C") < end:
            yield AS_POINT, (end - start) * spans.ordinate(beam, self.effect, (start + end) / 2)
        else:
            yield MISREAD, (end - start) * self._across((start + end) / 2)

    def _wrong_totals(self) -> Iterator[Outcome]:
        loads, line = self.loads, spans.influence_line(self.beam, self.effect)
        wheels = list(zip(loads.wheels, loads.ordinates(line), strict=True))
        total = sum(loads.terms(line))
        yield LEFT_OUT, sum(wheel.load * y for wheel, y in wheels)
        # One wheel beside the section is misread, or all the wheels on one side are.
        for is_left in (True, False):
            there = [pair for pair in wheels if (pair[0].x < self.beam.x("C")) == is_left]
            for misread in (there, there[-1:] if is_left else there[:1]):
                yield MISREAD, total + sum(w.load * (self._across(w.x) - y) for w, y in misread)
        unsigned = sum(wheel.load * abs(y) for wheel, y in wheels)
        for patch, area in zip(loads.patches, loads.areas(line), strict=True):
            for mistake, wrong in self._wrong_areas(patch):
                if mistake == UNSIGNED:
                    unsigned += patch.udl * wrong
                else:
                    yield mistake, total + patch.udl * (wrong - area)
        yield UNSIGNED, unsigned
