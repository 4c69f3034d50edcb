"""The effect of loads that stand on the deck: from ordinates and areas."""

from collections.abc import Sequence

from grader_structures.mechanics import Effect, Find
from grader_structures.methods.expressions import Expression, total
from grader_structures.methods.influence import figures, lines
from grader_structures.methods.influence.moving.areas import area_under
from grader_structures.methods.influence.moving.seeking import Seeking
from grader_structures.methods.naming import escaped
from grader_structures.methods.working import Block
from grader_structures.methods.worksheet import Worksheet


def write(
    sheet: Worksheet,
    effect: Effect,
    wheels: Sequence[tuple[float, float]],
    patches: Sequence[tuple[float, float, float]],
    symbol: str = "",
) -> None:
    """These must be the structure's loads: each wheel's position and load, and each patch's start,
    end and intensity. The areas are results named like `A_V_1`, by the effect's letter.
    """
    line, finds = lines.influence_line(sheet, effect), [Find(effect, x) for x, _ in wheels]
    if finds:
        lines.read(sheet, finds)
    letter, words, symbol = line.called.letter, escaped(line.words), symbol or line.called.symbol
    terms: list[Expression] = [
        w * sheet.answers[f] for (_, w), f in zip(wheels, finds, strict=True)
    ]
    blocks: list[Block] = []
    for n, (start, end, intensity) in enumerate(patches, 1):
        own = Seeking(sheet, line, 1, None, f"{letter}_{n}", symbol, words)
        area, shown = area_under(own, [(start, end)], "beneath the uniform load")
        where = f"runs from {own.place(start)} to {own.place(end)}."
        blocks += [f"Patch {n} {where}" if patches[1:] else f"The uniform load {where}", *shown]
        terms.append(intensity * area)
    result = Seeking(sheet, line, 1, Find(effect), letter, symbol, words).result(total(terms))
    sheet.answer(Find(effect), result)
    if not wheels:
        why = "The effect is the load's intensity times the area beneath it:"
        sheet.step("Apply the standing load", *blocks, why, result)
        return
    figure, origin = figures.unloaded(sheet, effect), line.origin
    numbers = range(1, len(wheels) + 1)
    figure.wheels([(origin + x, load) for x, load in wheels], numbers=numbers, gaps=False)
    for start, end, intensity in patches:
        figure.patch(origin + start, origin + end, intensity)
    cover = [(start, end) for start, end, _ in patches]
    line.draw(figure, [*(x for x, _ in wheels), *(x for ends in cover for x in ends)], cover)
    why = "Add up load times ordinate, and intensity times area:"
    sheet.step(f"Find the {words}", *blocks, why, result, figure=figure)
