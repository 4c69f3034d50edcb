"""A line that curves between its corners, as a polynomial for each stretch."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from grader_structures.methods.expressions import Expression, Number, Result, total
from grader_structures.methods.influence.line import Line, without_zeros
from grader_structures.methods.influence.ordinates import Ordinates
from grader_structures.methods.naming import escaped
from grader_structures.methods.working import Block, Equation


def through(
    ordinates: Ordinates, positions: Sequence[float], bends: Sequence[Sequence[Expression]]
) -> Line:
    """The line through the ordinates. Each stretch's bend is its terms in t² and above."""
    sheet, curves = ordinates.sheet, list[list[Expression]]()
    for (a, b), bend in zip(pairwise(positions), bends, strict=True):
        first, last = ordinates.get(ordinates.spot(a, 1)), ordinates.get(ordinates.spot(b, -1))
        assert first and last
        count = max((n for n, each in enumerate(bend, 1) if each.value), default=0)
        higher = [
            sheet.result(f"c{n}", f"c_{n}", each, scale=abs(each.value))
            for n, each in enumerate(bend[:count], 2)
        ]
        slope = without_zeros([last, -first, *(-each for each in higher)])
        slope = sheet.result("c1", "c_1", slope, scale=abs(slope.value))
        curves.append([first, slope, *higher])
    return ordinates.line(positions, curves if any(curve[2:] for curve in curves) else ())


def explain(line: Line, *, brief: bool = False) -> Iterator[Block]:
    t, y = (Result(1.0, "", symbol, "", Number(1.0)) for symbol in "ty")
    if line.curves:
        yield (
            r"Let $t$ run from 0 to 1 along each stretch, and write $y = y_0 + c_1 t + c_2 t^2 + "
            r"\ldots$. Then $c_1$ makes the line pass through the ordinate at the far end."
        )
    for (a, b), (first, slope, *higher) in zip(pairwise(line.corners), line.curves, strict=False):
        reach = escaped(f"From {a.name} to {b.name}")
        if not higher:
            yield f"{reach} it is straight."
            continue
        yield f"{reach}:"
        if not brief:
            yield from (c for c in (*higher, slope) if isinstance(c, Result) and c.value)
        terms = (each.value * t**n for n, each in enumerate((slope, *higher), 1))
        yield Equation(y, total([first.value, *terms]), (y, t))
