"""Follow-through formulas for results that are linear in the earlier answers."""

from collections.abc import Callable, Collection, Mapping

_ROUND_OFF = 1e-10


def linear_formulas(
    work: Callable[[Mapping[str, float]], Mapping[str, float]], symbol: str, inputs: Collection[str]
) -> dict[str, str | None]:
    """Each result of `work` as a formula over the parts `SYMBOL_INPUT`, if it depends on any."""
    zeros = dict.fromkeys(inputs, 0.0)
    constants = work(zeros)
    responses = {name: work(zeros | {name: 1.0}) for name in inputs}
    formulas: dict[str, str | None] = {}
    for result, constant in constants.items():
        slopes = {name: response[result] - constant for name, response in responses.items()}
        terms = [f"{k:+.10g}*{symbol}_{name}" for name, k in slopes.items() if abs(k) > _ROUND_OFF]
        formulas[result] = " ".join([f"{constant:.10g}", *terms]) if terms else None
    return formulas
