"""An influence line at the stations of a sketch."""

from dataclasses import replace
from itertools import pairwise

from grader_structures.mechanics import Effect, MemberEffect, Piecewise, Side
from grader_structures.methods.expressions import Expression, Mistake, Number, Result
from grader_structures.methods.figures import lettered
from grader_structures.methods.influence.line import Line
from grader_structures.methods.influence.lines import influence_line
from grader_structures.methods.influence.ordinates import ordinates_of
from grader_structures.methods.method import Method
from grader_structures.methods.naming import escaped
from grader_structures.methods.traces import Stop, Trace, apart, bulges, samples
from grader_structures.methods.working import Cell, Table, UnsuitedError
from grader_structures.methods.worksheet import Worksheet


def trace(sheet: Worksheet, effect: Effect) -> Trace:
    """Its stations are the deck's nodes, the section, and the middle of each curved stretch."""
    ordinates, line, reason = ordinates_of(sheet, effect), None, ""
    try:
        with sheet.attempt():
            line = influence_line(sheet, effect)
        sheet.kept[Method] = "muller-breslau"
    except UnsuitedError as error:
        reason = f"These ordinates were found by computer, because {escaped(str(error))}."
    key = sheet.analysis.influence_line(effect)
    size, wrong = key.largest_magnitude(), _misdrawn(line) if line else {}
    places = apart(ordinates.positions)
    middles = [(a + b) / 2 for a, b in pairwise(places) if bulges(samples(key.at, a, b), size)]
    names = dict(zip(ordinates.deck.positions, ordinates.deck.nodes, strict=True))
    if isinstance(effect, MemberEffect) and ordinates.section is not None:
        names.setdefault(ordinates.section, sheet.letter(effect.member, effect.at or 0.0) or "")

    def result(x: float, side: Side) -> Result:
        exact = key.at(x, side)
        how: Expression = Number(exact if abs(exact) > 1e-9 * size else 0.0)
        if line and how.value and abs((y := line.at(x, side)).value - exact) <= 1e-6 * size:
            how = y
        mistakes = {mistake: shape.at(x, side) for mistake, shape in wrong.items()}
        return sheet.result("ordinate", "y", how, ordinates.unit, mistakes=mistakes, brief=True)

    stops, rows = [], list[list[Cell]]()
    for x in sorted([*places, *middles]):
        label = names.get(x) or f"{x:.6g} {sheet.units.length}"
        before = after = result(x, "before")
        if abs(key.at(x, "after") - key.at(x, "before")) > 1e-7 * size:
            after = result(x, "after")
            rows += [[escaped(f"just left of {label}"), before]]
        rows += [[escaped(f"{'at' if after is before else 'just right of'} {label}"), after]]
        stops.append(Stop(x, label, before, after, is_given=x in middles))
    unit = f" ({ordinates.unit})" if ordinates.unit else ""
    figure = lettered(sheet, replace(sheet.structure, loads=(), finds={}), dimensions=False)
    curve = [(ordinates.origin + x, y) for x, y in key.outline()]
    at = [ordinates.origin + stop.x for stop in stops]
    sheet.step(
        f"Sketch the line for the {escaped(ordinates.words)}",
        "The figure shows the line through these ordinates.",
        Table(["Unit load", f"Ordinate{unit}"], rows),
        reason,
        figure=figure.graph(curve, f"Influence line{unit}", ordinates=at),
    )
    return Trace(stops, key.at)


def _misdrawn(line: Line) -> dict[Mistake, Piecewise]:
    known = [
        mistake
        for corner in line.corners
        for y, side in ((corner.left, -1), (corner.right, 1))
        for mistake in (*y.wrong, *dict(line.confusions(corner.position, side)))
    ]
    known += [mistake for curve in line.curves for term in curve for mistake in term.wrong]
    return {mistake: line.misdrawn(mistake) for mistake in dict.fromkeys(known)}
