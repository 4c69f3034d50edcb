"""An influence line by equilibrium, with a unit load at each place where the line may turn."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby, pairwise

from grader_structures.mechanics import Effect, MemberEffect, NodeEffect, polynomials
from grader_structures.methods import writing
from grader_structures.methods.equilibrium import explaining
from grader_structures.methods.equilibrium.bodies import Balance, Body
from grader_structures.methods.equilibrium.profiles import profile
from grader_structures.methods.equilibrium.truss import geometry
from grader_structures.methods.equilibrium.truss.rows import cut_bars
from grader_structures.methods.expressions import Expression, Number, combined, total
from grader_structures.methods.influence import curves, figures, free_bodies
from grader_structures.methods.influence.equations import Equations
from grader_structures.methods.influence.line import Line
from grader_structures.methods.influence.ordinates import Ordinates, Spot, ordinates_of
from grader_structures.methods.influence.plan import Load, Plan, load_at
from grader_structures.methods.naming import escaped, is_level_beam
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Cell
from grader_structures.methods.worksheet import Worksheet

_NOTHING = 1e-9


def write(ordinates: Ordinates, plan: Plan, known: Mapping[Effect, Line]) -> Line:
    """`known` has the lines of those of the plan's known forces that count."""
    sheet, structure = ordinates.sheet, ordinates.sheet.structure
    corners = (corner.position for line in known.values() for corner in line.corners)
    positions = sorted({*ordinates.positions, *(ordinates.spot(x).position for x in corners)})
    found = {
        spot: plan.values(
            load_at(structure, spot), {u: line.at(spot.position).value for u, line in known.items()}
        )
        for spot in ordinates.spots(positions)
    }
    rates = {each: plan.values(None, {each: 1.0}) for each in known}
    every = [*found.values(), *rates.values()]
    idle = {each for each in every[0] if all(abs(own[each]) < _NOTHING for own in every)}
    if not known:
        positions = _turns(ordinates, plan, {s: each[plan.effect] for s, each in found.items()})
    if isinstance(plan.effect, NodeEffect) and not known:  # The lines at sections will need these.
        positions = sorted({*positions, *ordinates.lettered})
    spots = ordinates.spots(positions)
    _balance(sheet, plan, known, spots, idle - plan.shares.keys())
    blocks: list[Block] = []
    if new := [spot for spot in spots if not ordinates.get(spot)]:
        shares = plan.shares.items()
        hows = [total(s * _read(sheet, known, u, spot) for u, s in shares) for spot in new]
        why = "Take that in the direction and sense that is asked:"
        blocks += [
            why if shares else "No load on the deck causes it:",
            ordinates.table((s, ordinates.put(s, how)) for s, how in zip(new, hows, strict=True)),
        ]
    bent = {
        line: rate for u, line in known.items() if line.curves and (rate := rates[u][plan.effect])
    }
    if bent:
        line = curves.through(ordinates, positions, [_bend(bent, *p) for p in pairwise(positions)])
        terms = total(rate * Number(1.0, each.called.symbol) for each, rate in bent.items())
        blocks += [
            f"By those equations, the line is ${{{writing.symbols(terms)}}}$ plus a part that is "
            "straight between those places. So that term alone gives it its curve.",
            *curves.explain(line, brief=True),
        ]
    else:
        line = ordinates.line(positions)
        blocks.append(_why_straight(ordinates))
    if known or not plan.moves or structure.is_truss or is_level_beam(structure):
        drawn = figures.unloaded(sheet, plan.effect)
        if structure.is_truss and plan.moves:
            kept = plan.moves[-1].rows[0].body
            if len(kept.nodes) > 2 and (cut := cut_bars(kept)):
                drawn.cut([geometry.bar_of(structure, each).name for each in cut])
        figure = figures.with_line(drawn.deck() if structure.is_truss else drawn, line)
    else:
        figure = free_bodies.mechanism(sheet, plan, line)
        blocks.append(
            "Müller-Breslau's principle gives the same line. "
            f"{figures.how_released(sheet, plan.effect)} No part bends, and the deck rises by each "
            "ordinate."
        )
    sheet.step(f"Draw the line for the {escaped(ordinates.words)}", *blocks, figure=figure)
    return line


def _turns(ordinates: Ordinates, plan: Plan, values: Mapping[Spot, float]) -> list[float]:
    """The ends, the supports, the section, each kink, and the ends of a panel that is cut."""
    structure, deck, positions = ordinates.sheet.structure, ordinates.deck, ordinates.positions
    kept = {positions[0], positions[-1], ordinates.section}
    nodes = list(zip(deck.positions, deck.nodes, strict=True))
    kept |= {x for x, node in nodes if node in structure.supports}
    bodies = [row.body for move in plan.moves[-1:] for row in move.rows]
    for ((a, left), (b, right)), beam in zip(pairwise(nodes), deck.beams, strict=True):
        if not beam and any((left in body.nodes) != (right in body.nodes) for body in bodies):
            kept |= {a, b}
    slopes = [
        (values[ordinates.spot(b, -1)] - values[ordinates.spot(a, 1)]) / (b - a)
        for a, b in pairwise(positions)
    ]
    least = 1e-8 * max(map(abs, values.values())) / deck.length
    turns = zip(positions[1:], pairwise(slopes), strict=False)
    kept |= {x for x, (before, after) in turns if abs(after - before) > least}
    return [x for x in positions if x in kept]


def _read(sheet: Worksheet, known: Mapping[Effect, Line], force: Effect, spot: Spot) -> Expression:
    ordinates = ordinates_of(sheet, force)
    if found := ordinates.get(ordinates.spot(*spot)):
        return found
    return known[force].at(spot.position) if force in known else total([])


def _balance(
    sheet: Worksheet,
    plan: Plan,
    known: Mapping[Effect, Line],
    spots: Sequence[Spot],
    idle: set[Effect],
) -> None:
    """A step for each free body, with a table for each force that it gives."""
    written: list[tuple[Balance, list[Block]]] = []
    for force, line in known.items():  # Where it has no corner, a known line is read first.
        ordinates = ordinates_of(sheet, force)
        if new := [s for s in dict.fromkeys(Spot(x) for x, _ in spots) if not ordinates.get(s)]:
            ordinates.read(line, new)
    for move in plan.moves:
        own = {u: ordinates_of(sheet, u) for u in move.shares if u not in idle}
        if all(each.get(each.spot(*spot)) for each in own.values() for spot in spots):
            continue
        _show_curve(sheet, move.shares)
        equations = Equations(sheet, plan, move, idle)
        written += [(row, list(equations.explain(row, spots))) for row in move.rows]
        for unknown, ordinates in own.items():
            cells: list[tuple[Spot, Cell]] = []
            for spot in spots:
                if not ordinates.get(ordinates.spot(*spot)):
                    found = equations.solve(unknown, spot, lambda u: _read(sheet, known, u, spot))  # noqa: B023
                    cells.append((ordinates.spot(*spot), found))
            written[-1][1].extend([ordinates.table(cells)] if cells else [])
    for body, group in groupby(written, key=lambda each: each[0].body):
        rows, texts = zip(*group, strict=True)
        title, words = explaining.introduced(plan.statics, body)
        if sheet.structure.is_truss and len(body.nodes) > 1 and (cut := cut_bars(body)):
            title = f"Cut through {geometry.named(sheet.structure, cut)}"
            words = words.replace(" through ", " ").replace("Cut ", "Cut through ", 1)
        absent = {u: None for row in rows for u in row.factors if u in idle}
        symbols = [f"${ordinates_of(sheet, each).called.symbol}$" for each in absent]
        key = (Body, body.nodes, body.pieces)
        is_drawn = key not in sheet.kept and bool(cut_bars(body) or body.pieces)
        sheet.step(
            title,
            _how_it_stands(ordinates_of(sheet, plan.effect)),
            "" if key in sheet.kept else words,
            f"No load on the deck causes any {listed(symbols)}." if symbols else "",
            *(block for blocks in texts for block in blocks),
            figure=free_bodies.draw(sheet, plan, body, rows) if is_drawn else None,
            figure_first=True,
        )
        sheet.kept[key] = True


def _show_curve(sheet: Worksheet, forces: Iterable[Effect]) -> None:
    """The height and the slope of a curved member, where it is cut."""
    for force in (each for each in forces if isinstance(each, MemberEffect)):
        member, at = sheet.structure.members[force.member], force.at or 0.0
        if member.curve and 0 < at < member.length:
            shape = profile(sheet, sheet.structure, member, at)
            shape.show(sheet, [shape.height if force.quantity == "moment" else shape.cos])


def _how_it_stands(ordinates: Ordinates) -> str:
    """This is said once."""
    if Load in ordinates.sheet.kept:
        return ""
    ordinates.sheet.kept[Load] = True
    first, unit = escaped(ordinates.deck.nodes[0]), ordinates.sheet.units.length
    return f"Let a downward unit load stand at $x$, measured in {unit} to the right from {first}."


def _why_straight(ordinates: Ordinates) -> str:
    words = "The equations are linear in $x$, so the line is straight between those places."
    if None in ordinates.deck.beams:
        words += " Floor beams share a load between their two nodes, so it is straight in a panel."
    return words


def _bend(lines: Mapping[Line, float], start: float, end: float) -> list[Expression]:
    """The terms in t² and above, from those of each line times its rate."""
    shares: list[list[float]] = []
    terms: list[Expression] = []
    for line, rate in lines.items():
        index = sum(c.position <= (start + end) / 2 for c in line.corners) - 1
        a, b = (corner.position for corner in line.corners[index : index + 2])
        for power, term in [*enumerate(line.curves[index])][2:]:
            alone = [*[0.0] * power, rate]
            own = polynomials.substitute(alone, (start - a) / (b - a), (end - start) / (b - a))
            shares.append([*own, 0.0, 0.0][2:5])
            terms.append(term)
    return [combined(column, terms) for column in zip(*shares, strict=True)]
