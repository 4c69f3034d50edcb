"""Which words and figures of a working a hint may repeat, given the parts that are asked."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache

from grader import ChoicePart, EquationsPart, FormulaPart, Part
from grader_structures.mechanics import PositionOf
from grader_structures.methods.equilibrium.bodies import Body
from grader_structures.methods.expressions import Result
from grader_structures.methods.working import Table, Working
from grader_structures.questions import hint_words as words
from grader_structures.questions.free_bodies import id_of
from grader_structures.questions.hidden_keys import HiddenKeys, is_zero
from grader_structures.questions.hint_equations import is_searched_for, is_stated
from grader_structures.questions.hint_paths import Paths, Place, has_plot

# The step of such a part is no more than its key.
STATED_IN_FULL = {"free_body", "equations", "choice"}
_FORMULA = re.compile(r"\$\$|\$[^$]*(?:[=/^]|\\frac)[^$]*\$")
_PLACE = re.compile(r"[Ww]heel \d|\d (m|mm|ft|in) (along|from)")


class Limits:
    """`part_of` has the part that asks for each result, and `tasks` the step of each task's part.

    The working of the `decided` results would show the key of a choice. That of an extreme would
    show the key of its position. Hints give only the ideas of such steps.
    """

    def __init__(
        self,
        working: Working,
        parts: Sequence[Part],
        part_of: Mapping[Result, Part],
        tasks: Mapping[str, int],
        decided: Collection[Result],
        hidden: HiddenKeys,
    ) -> None:
        self.hidden, self._working = hidden, working
        self.paths = paths = Paths(working.steps, part_of)
        self.zeros = {each for each, part in part_of.items() if is_zero(part)}
        self._with_zeros = paths.steps_of(self.zeros)
        drawn = [each for each, part in part_of.items() if part.kind == "sketch"]
        self._sketched = paths.steps_of([*drawn, *(s for each in drawn for s in each.sources)])
        self._by_kind = {tasks[part.name]: part.kind for part in parts if part.name in tasks}
        self._sketched |= {step for step, kind in self._by_kind.items() if kind == "sketch"}
        formulas = [part for part in parts if isinstance(part, FormulaPart)]
        self._in_letters = any(part.name not in tasks for part in formulas)
        self._telling = paths.steps_of([*decided, *_placed(working, part_of)])
        choices = [part for part in parts if isinstance(part, ChoicePart)]
        self._chosen = [c.label.lower() for p in choices for c in p.choices if c.value in p.key]
        self._bodies = [part.about for part in parts if isinstance(part, EquationsPart)]
        self.figure = cache(self._figure)

    def may_work(self, result: Result) -> bool:
        """Whether its equation may be shown, and it may be practised."""
        return all(map(self.may_show, self.paths.steps_of([result])))

    def body_of(self, result: Result) -> Body | None:
        """That whose equilibrium gives it."""
        return self._working.kept.get((Body, result))

    def hides_equations(self, result: Result) -> bool:
        """Whether those that are solved for it are a key, or would show that of a free body."""
        if not self.hidden.has_bodies:
            return False
        body = self.body_of(result)
        if "free_body" in self.hidden.kinds or not body or len(self.paths.giving(result)) > 1:
            return True
        own = set(id_of(body).split("; "))
        others = (own.symmetric_difference(each.split("; ")) for each in self._bodies)
        # With or without the node at its end, a member has much the same equations.
        slight = self._working.structure.nodes.keys() if body.pieces else set()
        return any(each <= slight for each in others)

    def may_show(self, step: int) -> bool:
        return step not in self._telling and self._by_kind.get(step) not in STATED_IN_FULL

    def may_say(self, step: int, text: str) -> bool:
        if self.hidden.has_zero and words.says_zero(text, at_all=step in self._with_zeros):
            return False
        if step in self._sketched and words.says_shape(text):
            return False
        is_telling = _PLACE.search(text) or any(each in text.lower() for each in self._chosen)
        if step in self._telling and is_telling:
            return False
        if self._by_kind.get(step) in STATED_IN_FULL:
            return False
        if (self._in_letters or self._by_kind.get(step) == "formula") and _FORMULA.search(text):
            return False
        return not self.hidden.are_in(text)

    def title(self, step: int) -> str:
        """Empty if it may not be said."""
        title = self._working.steps[step].title
        return title if self.may_say(step, title) else ""

    def sentences(self, step: int, blocks: Collection[int], *, arithmetic: bool) -> list[str]:
        """Those that lead to these blocks of a step: either its ideas, or its arithmetic."""

        def keeps(sentence: str) -> bool:
            is_wanted = step in self._by_kind or words.has_arithmetic(sentence) == arithmetic
            return is_wanted and self.may_say(step, sentence)

        texts = words.leading_to(self._working.steps[step].blocks, blocks)
        if self.hidden.has_zero or "sketch" in self.hidden.kinds:
            texts = list(map(words.without_reach, texts))
        return list(words.sentences(texts, keeps))

    def introduced(self, result: Result) -> list[Place]:
        """Its places, unless the words that introduce it would say what or where it is."""
        paths = self.paths
        if (at := paths.places.get(result)) and not paths.giving(result):
            is_tabled = isinstance(paths.steps[at.step].blocks[at.block - 1], Table)
            is_plain = is_stated(result.how) and not (result.sources or is_tabled)
            if is_plain or is_searched_for(result):
                return []
        return paths.places_of(result)

    def _figure(self, n: int) -> str | None:
        """A figure that comes after its text shows the result, unless it shows where loads go."""
        step, hidden = self._working.steps[n], self.hidden
        if not (step.figure and self.may_show(n) and self.title(n)):
            return None
        has_key = n in self._by_kind or n in self.paths.steps_of(self.paths.asked)
        is_result = has_key and not step.figure_first
        if is_result and not self._working.structure.moving:
            return None
        if not has_plot(step):
            is_key = "free_body" in hidden.kinds or (is_result and "sketch" in hidden.kinds)
            return None if is_key else hidden.masked(step.figure.svg())
        if hidden.kinds & {"sketch", "formula"}:
            return None
        return None if hidden.are_plotted(svg := step.figure.svg()) else svg


def _placed(working: Working, asked: Collection[Result]) -> Iterator[Result]:
    """Each extreme whose position is asked, with the results that hold only at that position."""
    extremes = [each.find.find for each in asked if isinstance(each.find, PositionOf)]
    for result in working.results.values():
        if result.find in extremes and not is_searched_for(result):
            yield result
            yield from (each for each in result.how.results if each.unit == result.unit)
            yield from (each for each in result.sources if each.name.startswith("x1_"))
