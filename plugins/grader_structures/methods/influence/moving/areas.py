"""The area of an influence line beneath a uniform load, piece by piece."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from grader_structures.mechanics import Side
from grader_structures.methods.expressions import Amount, Expression, Result, amount, total
from grader_structures.methods.influence.moving.seeking import Seeking
from grader_structures.methods.working import Block, Cell, Table

_ROUND_OFF = 1e-9


def area_under(
    seeking: Seeking, cover: Sequence[tuple[Amount, Amount]], words: str = "beneath the load"
) -> tuple[Result, list[Block]]:
    """The area, and the blocks that show it. An end of the load may be a result."""
    line, length, blocks = seeking.line, seeking.length, list[Block]()
    unit = {"": length, length: f"{length}²"}.get(line.unit, f"{line.unit}·{length}")
    rows: list[list[Cell]] = []
    sizes: list[Expression] = []
    for start, end in cover:
        for low, high in _pieces(seeking, amount(start), amount(end), blocks):
            if line.curves:
                size = line.area(low.value, high.value)
                shown: Cell = size.value
            else:
                heights = (
                    _height(seeking, low, "after", blocks),
                    _height(seeking, high, "before", blocks),
                )
                width = high - low if (high - low).results else amount(high.value - low.value)
                shown = size = total(heights) * width / 2
            if size.value:
                rows.append([seeking.reach(low.value, high.value), shown])
                sizes.append(size)
    area = seeking.sheet.result(
        f"A_{seeking.name}",
        "A",
        total(sizes),
        unit,
        label=f"Area of the influence line {words}, with its sign, for the {seeking.words}",
        marked=bool(total(sizes).value),
        scale=abs(total(sizes).value),
        brief=len(rows) > 1 or bool(line.curves),
    )
    if line.curves:
        blocks.append("Integrate the equation of the line over each piece beneath the load:")
    else:
        blocks.append("Each area is the mean of its end ordinates, times its length:")
    if len(rows) > 1 or line.curves:
        blocks.append(Table([f"From {seeking.start} ({length})", f"Area ({unit})"], rows))
    return area, [*blocks, area]


def _pieces(
    seeking: Seeking, start: Expression, end: Expression, blocks: list[Block]
) -> Iterator[tuple[Expression, Expression]]:
    line = seeking.line
    near = _ROUND_OFF * line.corners[-1].position
    inner = [c.position for c in line.corners if start.value + near < c.position < end.value - near]
    if not line.curves:
        start, end = (_located(seeking, x, blocks) for x in (start, end))
        inner = [x for x in inner if _turns(seeking, x)]
    return pairwise([start, *map(amount, inner), end])


def _turns(seeking: Seeking, x: float) -> bool:
    """Whether the line kinks or jumps at a corner. If not, one area runs across it."""
    shape = seeking.line.shape
    index = shape.breaks.index(x)
    (_, before), (after, onward) = shape.pieces[index - 1 : index + 1]
    change = abs(before - onward) * shape.breaks[-1] + abs(shape.at(x, "before") - after)
    return change > _ROUND_OFF * shape.largest_magnitude()


def _is_a_zero(seeking: Seeking, x: float) -> bool:
    shape = seeking.line.shape
    return abs(shape.at(x)) <= _ROUND_OFF * shape.largest_magnitude()


def _located(seeking: Seeking, x: Expression, blocks: list[Block]) -> Expression:
    """An end of the load that is where the line crosses the axis becomes a result."""
    line = seeking.line
    if x.results or line.corner_at(x.value) or not _is_a_zero(seeking, x.value):
        return x
    a, b = next(pair for pair in pairwise(line.corners) if x.value < pair[1].position)
    if a.right.value * b.left.value >= 0:
        return x
    name = f"x0_{line.called.letter}_{line.called.subscript}_{a.name}"
    kept, key = seeking.sheet.kept, ("crossing", a.right, b.left)
    if key in kept:
        known: Result = kept[key]
        return known
    kept[key] = zero = seeking.sheet.result(
        name,
        "x_0",
        a.position + (b.position - a.position) * a.right / (a.right - b.left),
        seeking.length,
        label=f"Distance from {seeking.start} to where the influence line for "
        f"${line.called.symbol}$ crosses the axis, from {seeking.reach(a.position, b.position)}",
        marked=seeking.is_clear(x.value),
    )
    blocks += [
        f"By similar triangles, the line crosses the axis this far from {seeking.start}:",
        zero,
    ]
    return zero


def _height(seeking: Seeking, x: Expression, side: Side, blocks: list[Block]) -> Expression:
    """An ordinate between two corners is worked out as a result of its own."""
    line = seeking.line
    if corner := line.corner_at(x.value):
        height = corner.left if side == "before" else corner.right
        return height if height.value else amount(0)
    if _is_a_zero(seeking, x.value):
        return amount(0)
    end = "left" if side == "after" else "right"
    symbol = rf"y_\text{{{end}}}"
    found = seeking.sheet.result(f"y_{end}_{seeking.name}", symbol, line.at(x), line.unit)
    blocks += [f"At the load's {end} end, {seeking.place(x.value)}, the ordinate is", found]
    return found
