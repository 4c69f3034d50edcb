"""The table of the forces along each stretch, as functions of x."""

from collections.abc import Iterator, Sequence

from grader_structures.mechanics import Effect, Member, NodeLoad, PointLoad, Quantity
from grader_structures.methods.energy.cases import Case
from grader_structures.methods.energy.spans import LETTERS, Span, Terms
from grader_structures.methods.expressions import Expression, Number, Result, total
from grader_structures.methods.naming import escaped, is_level_beam, member_name
from grader_structures.methods.working import Block, Cell, Equation, Table
from grader_structures.methods.worksheet import Worksheet
from grader_structures.methods.writing import figure, numbers, symbols, width
from grader_structures.numerals import GIVEN_FIGURES, numeral

_NOUNS = {"moment": "moments", "axial": "axial forces", "shear": "shears"}
# As many characters as fit across a table.
_PHONE = 36


def functions(
    sheet: Worksheet,
    cases: Sequence[Case],
    spans: Sequence[Span],
    quantity: Quantity,
    is_first: bool,
) -> list[Block]:
    """As a table if that fits a phone, or else as equations."""
    letter, words = LETTERS[quantity], [f"Cut each stretch, and write its {_NOUNS[quantity]}."]
    rows = [_of_a_span(cases, span, quantity) for span in spans]
    if is_first:
        words.append("Measure $x$ from the start of the stretch.")
    if quantity == "moment":
        is_usual = is_level_beam(sheet.structure) and all(s.member.axis[0] > 0 for s in spans)
        side = "stretches the right-hand face, as you look along $x$"
        words.append(f"A positive moment {'sags' if is_usual else side}.")
    if any(span.member.curve for span in spans):
        words += _curves(sheet, spans, quantity)
    if any(f"{letter}_w" in symbols(each) for row in rows for each in row):
        words.append(f"${letter}_w$ is what the spread load between the start and the cut adds.")
    if len({span.member.name for span in spans}) < len(sheet.structure.beams):
        words.append("Members that add nothing are left out.")
    blocks: list[Block] = [" ".join(words), *_starts(sheet, cases[0], spans, quantity)]
    names, heads = [span.name(sheet) for span in spans], _symbols(cases, letter)
    cells = [[name, *map(symbols, row)] for name, row in zip(names, rows, strict=True)]
    if sum(max(map(width, column)) + 3 for column in zip(*cells, strict=True)) <= _PHONE:
        body = [[name, *(f"${{{each}}}$" for each in row)] for name, *row in cells]
        blocks.append(Table(["Stretch", *columns(cases, letter)], body))
    else:
        for name, row in zip(names, rows, strict=True):
            blocks.append(f"{name}:")
            for head, each in zip(map(_letters, heads), row, strict=True):
                blocks.append(Equation(head, each, (head, *each.results)))
    return [*blocks, "Multiply, and integrate over each stretch:"]


def columns(cases: Sequence[Case], letter: str) -> list[str]:
    return [f"${each}$" for each in _symbols(cases, letter)]


def of_a_bar(cases: Sequence[Case], bar: Effect) -> list[Cell]:
    forces = [case.force(bar).value for case in cases]
    if len(cases) != 2 or (size := cases[1].size) is None:
        return list(forces)
    real, rate = forces
    in_full = symbols(total([real, -size * rate]).value + rate * _letters("P"))
    return [f"${{{in_full}}}$", rate, *([real] if size else [])]


def _symbols(cases: Sequence[Case], letter: str) -> list[str]:
    """For Castigliano's theorem: the force with P in it, its derivative, and the real force."""
    names = [case.symbol(letter) for case in cases]
    if len(cases) != 2 or (size := cases[1].size) is None:
        return names
    return [f"{letter}(P)", names[1], *([f"{letter}({{{figure(size)}}})"] if size else [])]


def _starts(sheet: Worksheet, case: Case, spans: Sequence[Span], quantity: Quantity) -> list[Block]:
    """The arithmetic of each moment and shear with which a stretch starts under the loads."""
    found: list[Block] = []
    for span in spans if case.is_loaded and quantity == "moment" else ():
        terms, units = case.along(span)[quantity], sheet.units
        firsts = [("M", units.moment), ("V", units.force)][: 1 if span.member.curve else 2]
        starts = [
            Result(size.value, "", case.symbol(letter), unit, size)
            for (letter, unit), size in zip(firsts, (t.size for t in terms), strict=False)
            if size.value and numbers(size).strip("{}()-") != figure(abs(size.value))
        ]
        if starts:
            found += [f"At the start of {span.name(sheet)}, from one side of the cut:", *starts]
    if found and not any(span.member.curve for span in spans):
        found.append(
            "Along a stretch, the moment grows by $x$ times the shear at its start. Any spread "
            "load adds its own moment about the cut."
        )
    return found


def _of_a_span(cases: Sequence[Case], span: Span, quantity: Quantity) -> list[Expression]:
    forces = [case.along(span)[quantity] for case in cases]
    cells = [_written(each, span) for each in forces]
    if len(cases) != 2 or (size := cases[1].size) is None:
        return cells
    real, rate = forces
    rates = {each.shape: each.size.value for each in rate}
    rest = [t._replace(size=total([t.size.value, -size * rates.get(t.shape, 0.0)])) for t in real]
    with_load = [t._replace(shape=f"P {t.shape}") for t in rate]
    return [_written([*rest, *with_load], span), cells[1], *(cells[:1] if size else ())]


def _written(terms: Terms, span: Span) -> Expression:
    """In numbers and letters, less what is only round-off."""
    sizes = [abs(t.size.value) * float(abs(t.values * span.ones).max()) for t in terms]
    kept = (t for t, size in zip(terms, sizes, strict=True) if size > 1e-10 * max(sizes))
    return total(t.size.value * _letters(t.shape) if t.shape else t.size.value for t in kept)


def _letters(latex: str) -> Result:
    return Result(1.0, "", latex, "", Number(1.0))


def given(value: float) -> str:
    return numeral(value, GIVEN_FIGURES)


def unit_of(sheet: Worksheet, virtual: Case, quantity: Quantity) -> str:
    """Of an integral of a real force times one that is per unit load."""
    loads = virtual.statics.structure.loads
    is_couple = any(isinstance(each, NodeLoad | PointLoad) and each.mz for each in loads)
    power = (3 if quantity == "moment" else 1) - is_couple
    force, length = sheet.units.force, sheet.units.length
    return {0: force, 1: f"{force}*{length}"}.get(power, f"{force}*{length}^{power}")


def _curves(sheet: Worksheet, spans: Sequence[Span], quantity: Quantity) -> Iterator[str]:
    if quantity != "moment":
        yield r"On a curve, $\phi$ is the angle from the $x$ axis of the figure to the tangent."
        return
    yield "On a curve, $x$ is horizontal and $y$ is the height above the start of the stretch."
    members: dict[str, Member] = {}
    for span in spans:
        if curve := span.member.curve:
            members[span.member.name], start = span.member, span.member.offset(span.start)
            if curve.shape == "parabola":
                way = span.member.tangent(span.start)
                shape = f"{figure(round(way.imag / abs(way.real), 12))}x + {figure(curve.bend)}x^2"
            else:
                centre = curve.centre - start
                run = figure(round(curve.heading * centre.real, 12))
                root = rf"\sqrt{{{figure(abs(centre))}^2 - (x - {run})^2}}"
                shape = f"{figure(round(centre.imag, 12))} {'+' if curve.bend < 0 else '-'} {root}"
            shape = shape.replace("+ -", "- ").replace("- -", "+ ")
            yield f"For {span.name(sheet)}, $y = {{{shape}}}$."
    for member in members.values():
        name = escaped(member_name(member))
        if member.curve and member.curve.secant:
            yield f"In {name}, $EI$ grows as the secant of the slope, so $ds$ becomes $dx$."
        else:
            yield f"In {name}, $ds$ is along the curve, so integrate numerically."
