"""Finding where help gives a key away. The conformance kit reports it, and the service drops it.

Any part's key counts, since the hint of one part may use the answer to another.
"""

import math
import re
from collections.abc import Iterator, Sequence

from grader.answers import Part, Rules, Tolerance, check_parts, key_text, kind_of
from grader.answers.kinds.number.part import NumberPart
from grader.answers.tolerance import ROUND_OFF
from grader.plugin import inspection, labels, markup
from grader.plugin.records import Helped, RenderedHelp, RenderedStep, Variant

_SAME = 1e-6
_EXACT = Rules(tolerance=Tolerance(value=_SAME))
# A shorter formula, such as wL/2, is also an ordinary term of an equation.
_LEAST_FORMULA_LENGTH = 4
# A number that ends its line of working, and is not the start of a sum or a product.
_RESULT = r"\s*=\s*[-−+]?\s*(\d+(?:\.\d+)?)(?!\.?\d|\s*[-−+×·*/(\d])"


def is_zero(part: Part) -> bool:
    return isinstance(part, NumberPart) and abs(part.key) <= ROUND_OFF * part.scale


def _asked_numbers(part: Part) -> list[float]:
    return [each.key for each in kind_of(part).quantities() if not getattr(each, "given", False)]


def _squeezed(text: str) -> str:
    return re.sub(r"[\s/]", "", text)


def _states(text: str, part: Part) -> bool:
    """Whether the text has `R_A = 12`, however round the number is, or the key's formula."""
    if isinstance(part, NumberPart):
        name = r"[\s_]*".join(part.name.replace("_", ""))
        results = re.findall(rf"(?:^|[;:,.]|[a-z]{{2}}\s)\s*{name}{_RESULT}", text)
        return any(math.isclose(float(each), abs(part.key), rel_tol=0.005) for each in results)
    if written := kind_of(part).key_in_working():
        formula = _squeezed(inspection.plain(markup.inline(written)))
        return len(formula) >= _LEAST_FORMULA_LENGTH and formula in _squeezed(text)
    return False


def _keys_in(variant: Variant, texts: Sequence[str]) -> Iterator[str]:
    text = " ; ".join(texts)
    shown = inspection.new_numbers(variant, text)
    for part in variant.parts:
        printed = any(inspection.printed_as(key, shown) for key in _asked_numbers(part))
        if printed or _states(text, part):
            yield part.name


def _words(html: str) -> str:
    return inspection.plain(re.sub(r"</(p|div|li|td|th)>", " ; ", html))


def _hint_errors(variant: Variant, hint: RenderedStep) -> list[str]:
    texts = [_words(markup.inline(hint.title)), _words(hint.html)]
    texts += labels.words(hint.figure) if hint.figure else []
    return [f"shows the key of {name}" for name in _keys_in(variant, texts)]


def _answers_to(step: Part, part: Part) -> list[str]:
    """What a student who has the step's key could simply copy into the part."""
    if isinstance(step, NumberPart) and isinstance(part, NumberPart):
        if is_zero(step) or bool(step.unit) != bool(part.unit):
            return []
        return [f"{sign * step.key!r} {step.unit}" for sign in (1, -1)]
    if step.kind != part.kind:
        return []
    # The values of two choices mean the same only if their labels do.
    choices = [kind_of(each).outline().get("choices") for each in (step, part)]
    return [key_text(step, _EXACT)] if choices[0] == choices[1] else []


def _shares_a_cell(step: Part, part: Part) -> bool:
    """A cell has no unit to compare, so a round number is taken for a coincidence."""
    if not (kind_of(step).has_cells or kind_of(part).has_cells):
        return False
    shown = {float(f"{abs(key):.7g}") for key in _asked_numbers(step)}
    return any(inspection.printed_as(key, shown) for key in _asked_numbers(part))


def _is_key_of(step: Part, part: Part) -> bool:
    if _shares_a_cell(step, part):
        return True
    verdicts = (check_parts([part], {part.name: t}, _EXACT) for t in _answers_to(step, part))
    return any(each[part.name].status == "correct" for each in verdicts)


def _step_errors(variant: Variant, offered: RenderedHelp) -> Iterator[str]:
    for name in _keys_in(variant, [_words(offered.setting)]):
        yield f"the setting shows the key of {name}"
    for step in offered.steps:
        kind = kind_of(step)
        shown = [step.label, *kind.outline().get("choices", {}).values()]
        texts = [_words(markup.inline(each)) for each in shown]
        texts += [mistake.hint for _, mistake, _ in kind.mistaken_answers()]
        texts += [f"{each.key:.7g}" for each in kind.quantities() if getattr(each, "given", False)]
        for name in _keys_in(variant, texts):
            yield f"the step {step.name} shows the key of {name}"
        for part in variant.parts:
            if _is_key_of(step, part):
                yield f"the step {step.name} has the key of {part.name}"


def errors(helped: Helped) -> Iterator[str]:
    """A sentence for each error in a variant's help."""
    variant = helped.variant
    for name, offered in helped.help.items():
        found = list(_step_errors(variant, offered))
        if name not in [part.name for part in variant.parts]:
            found.append("there is no such part")
        for number, hint in enumerate(offered.hints, 1):
            found += [f"hint {number} {error}" for error in _hint_errors(variant, hint)]
        for html in (offered.setting, *(hint.html for hint in offered.hints)):
            if latex := re.search(r"\\[A-Za-z]+", inspection.plain(html)):
                found.append(f"the LaTeX {latex[0]} was not typeset")
        keys = {step.name: key_text(step) for step in offered.steps}
        for step, verdict in check_parts(offered.steps, keys, Rules()).items():
            if verdict.status != "correct":
                found.append(f"the key of the step {step} is marked {verdict.status}")
        yield from (f"the help of {name}: {error}" for error in found)


def without_keys(variant: Variant, offered: RenderedHelp) -> RenderedHelp:
    """The help without what gives a key away. Steps follow from each other, so they go together."""
    hints = tuple(hint for hint in offered.hints if not _hint_errors(variant, hint))
    if any(_step_errors(variant, offered)):
        return RenderedHelp(hints=hints, general=offered.general)
    return offered.model_copy(update={"hints": hints})
