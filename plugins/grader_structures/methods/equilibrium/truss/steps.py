"""The steps of a truss: each joint or cut part, with its figure and its equations."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from grader_structures.drawing import Figure
from grader_structures.mechanics import Effect, MemberEffect, NodeEffect
from grader_structures.methods.equilibrium.bodies import Balance, Body
from grader_structures.methods.equilibrium.planning import Move
from grader_structures.methods.equilibrium.truss import figures, geometry, slack, terms
from grader_structures.methods.equilibrium.truss.planning import Round, TrussPlanner
from grader_structures.methods.equilibrium.truss.rows import Inspection, cut_bars
from grader_structures.methods.equilibrium.truss.space import SpaceBalance
from grader_structures.methods.expressions import ZERO, Expression, Number, Result, total
from grader_structures.methods.naming import escaped
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Equation
from grader_structures.report.wording import capitalised

if TYPE_CHECKING:
    from grader_structures.methods.equilibrium.statics import Statics

_TENSION = (
    "Draw every bar's force as tension (T), pulling away from its joint. A negative result then "
    "means compression (C)."
)


def write(statics: "Statics", planner: TrussPlanner, wanted: Iterable[Effect]) -> None:
    """The steps for these forces, and for all that they rest on."""
    wanted = list(wanted)
    if statics.bodies.slack and statics.bodies.slack not in statics.shown:
        wanted += slack.write(statics)
    needed = {each for own in wanted for each in planner.needs[own]} - statics.shown
    moves = list({id(m): m for each, m in planner.moves.items() if each in needed}.values())
    seen = [move for move in moves if isinstance(move.rows[0], Inspection)]
    ordered = _in_order(planner, [move for move in moves if move not in seen])
    is_inner = [not all(isinstance(each, NodeEffect) for each in m.shares) for m in ordered]
    start = is_inner.index(True) if any(is_inner) else len(ordered)
    if any(
        each in planner.rests_on(m.rows) for m in ordered[:start] for s in seen for each in s.shares
    ):
        start = 0
    _bodies(statics, planner, ordered[:start])
    if seen:
        _inspect(statics, seen)
    _bodies(statics, planner, ordered[start:])


def equation(statics: "Statics", row: Balance, unknowns: Collection[Effect] = ()) -> Equation:
    """A force that is known to be zero is left out."""
    own = {
        each: statics.found[each] if each in statics.found else _stand_in(statics, each)
        for each in row.factors
        if each in unknowns or each not in statics.shown
    }
    sought = [statics.factor(row, each) * value for each, value in own.items()]
    zero = [each for each in row.factors if each not in own and not statics.found[each].value]
    left = total([*sought, statics.sum_of(row, [*own, *zero])])
    return Equation(left, ZERO, tuple(r for each in own.values() for r in each.results))


def _in_order(planner: TrussPlanner, moves: list[Move[Balance]]) -> list[Move[Balance]]:
    """Reactions first. Then finish each body if that can be, and go on to the one beside it."""
    ordered: list[Move[Balance]] = []
    rests = {id(move): planner.rests_on(move.rows).difference(move.shares) for move in moves}
    while moves:
        waiting = {each for move in moves for each in move.shares}
        ready = [move for move in moves if rests[id(move)].isdisjoint(waiting)]
        own: dict[Body, set[Effect]] = {}
        for move in moves:
            own.setdefault(move.rows[0].body, set()).update(move.shares)
        stuck = {m.rows[0].body for m in moves if rests[id(m)] & waiting - own[m.rows[0].body]}
        last = ordered[-1].rows[-1].body if ordered else None
        bars = {each.unknown for each in cut_bars(last)} if last else set()
        ranks = [
            (
                (body := move.rows[0].body) is not last,
                not all(isinstance(each, NodeEffect) for each in move.shares),
                body in stuck,
                bars.isdisjoint(each.unknown for each in body.exposed),
            )
            for move in ready
        ]
        ordered.append(ready[ranks.index(min(ranks))])
        moves = [move for move in moves if move is not ordered[-1]]
    return ordered


def _bodies(statics: "Statics", planner: TrussPlanner, moves: Sequence[Move[Balance]]) -> None:
    sheet, structure = statics.sheet, statics.structure
    for body, group in groupby(((m, r) for m in moves for r in m.rows), lambda each: each[1].body):
        own, is_new = list(group), body not in statics.shown
        title, words = _introduce(statics, body, is_new)
        blocks: list[Block] = [words] if is_new else []
        if cut_bars(body) and _is_unsaid(statics, _TENSION):
            blocks.append(_TENSION)
        drawn = figures.of_a_body(statics, body, [row for _, row in own]) if is_new else None
        statics.shown.add(body)
        for move, row in own:
            carrying = planner.rounds.get(next(iter(move.shares)))
            if carrying and row is move.rows[0]:
                blocks.append(
                    "No joint and no section gives a force by itself, so this is a complex truss. "
                    f"Keep ${statics.called(carrying.carried).symbol}$ as an unknown, and write "
                    "the other forces in terms of it."
                )
            if not structure.in_space and not terms.is_oblique(row):
                lengths = dict.fromkeys(geometry.lengths(structure, row))
                blocks += [t for t in lengths if t not in blocks and _is_unsaid(statics, t)]
            blocks += _balance(statics, move, row, carrying)
        sheet.step(title, *blocks, figure=drawn, figure_first=True)


def _introduce(statics: "Statics", body: Body, is_new: bool) -> tuple[str, str]:
    """The title and first words of a body's step, after any step that prepares for it."""
    sheet, structure, cut = statics.sheet, statics.structure, cut_bars(body)
    if not cut:
        rule = " Moments follow the right-hand rule." if structure.in_space else ""
        words = "Replace the supports by their reactions, each in its positive sense."
        return "Find the reactions", words + rule
    if structure.in_space and _is_unsaid(statics, (table := geometry.projections(structure))[1]):
        sheet.step("Tabulate the projections", *table)
    if len(body.nodes) == 1:
        return f"Balance joint {escaped(*body.nodes)}", ""
    bars = geometry.named(structure, cut)
    kept = min(body.nodes, key=lambda node: (node not in structure.supports, node))
    words = f"Cut through {bars}, and keep the part that has {escaped(kept)}."
    if statics.way == "joints":
        words = f"No joint gives the next force, so use a section. {words}"
    if is_new and not statics.case:
        names = [geometry.bar_of(structure, each).name for each in cut]
        figure = Figure(structure, highlight=names, dimensions=False).slack(statics.bodies.slack)
        sheet.step("Cut a section", words, figure=figure.cut(names))
        return "Balance the part that is kept", ""
    return f"Cut through {bars}", words


def _balance(
    statics: "Statics", move: Move[Balance], row: Balance, carrying: Round | None
) -> Iterator[Block]:
    found = {each: own for each in move.shares if isinstance(own := statics.found[each], Result)}
    yield from _how(statics, row)
    shown = equation(statics, row, found)
    if not isinstance(shown.left, Result):
        yield shown
    if carrying:
        yield from _carried(statics, row, carrying, found)
    elif len(move.rows) > 1 and row is move.rows[-1]:
        yield f"Together, these {len(move.rows)} equations give:"
    if row is move.rows[-1]:
        statics.shown.update(found)
        yield from (found[each] for each in (carrying.slopes if carrying else found))


def _carried(
    statics: "Statics", row: Balance, carrying: Round, found: dict[Effect, Result]
) -> Iterator[Block]:
    carried = found[carrying.carried]

    def in_terms(value: float, slope: float) -> Expression:
        rest = total([value, -slope * carried.value]).value
        return total([rest, round(slope, 12) * carried])

    for move in (move for move in carrying.moves if move.rows[-1] is row):
        yield "So:"
        for each in move.shares:
            own = found[each]
            yield Equation(own, in_terms(own.value, carrying.slopes[each]), (own, carried))
    if row is carrying.last:
        slope = sum(factor * carrying.slopes.get(each, 0.0) for each, factor in row.factors.items())
        yield f"This equation has no new unknown. In terms of ${carried.symbol}$, it is:"
        yield Equation(in_terms(0.0, slope), ZERO, (carried,))
        yield "Solve it, and put the result into the others:"


def _how(statics: "Statics", row: Balance) -> Iterator[str]:
    structure = statics.structure
    if isinstance(row, SpaceBalance):
        if row.through is None:
            yield f"Add the forces along ${row.along}$:"
        else:
            yield f"Take moments about the ${row.along}$ axis through {escaped(row.through)}:"
        return
    out = [each for each in cut_bars(row.body) if each.unknown not in row.factors]
    is_told = len(row.body.nodes) > 1 or terms.is_oblique(row)
    names = geometry.named(structure, out) if out and is_told else ""
    leaves = f", which leaves out {names}" if names else ""
    if terms.is_oblique(row):
        yield geometry.angles(structure, row)
        yield f"Add the forces along that line{leaves}:"
    elif row.axis:
        yield f"Add the forces {'to the right' if row.axis == 1 else 'upward'}{leaves}:"
    else:
        letter = figures.centre_letter(statics, row)
        if letter not in structure.nodes:
            yield geometry.centre(structure, row, letter)
        yield f"Take anticlockwise moments about {escaped(letter)}{leaves}:"


def _inspect(statics: "Statics", moves: Sequence[Move[Balance]]) -> None:
    structure, blocks, idle = statics.structure, list[Block](), list[str]()
    for move in moves:
        (row,), (unknown,) = move.rows, move.shares
        (node,), result = row.body.nodes, statics.found[unknown]
        assert isinstance(unknown, MemberEffect)
        assert isinstance(result, Result)
        bars = cut_bars(row.body)
        gone = [each for each in bars if each.unknown in row.factors and each.unknown != unknown]
        line = [geometry.named(structure, [e]) for e in bars if e.unknown not in row.factors]
        line += ["the reaction"] if node in structure.supports else []
        line += ["the load"] if statics.actions(row.body) else []
        words = f"no other force acts at {escaped(node)}"
        if line:
            verb = "are in line" if line[1:] else "is the only other force"
            words = f"{listed(line)} {verb} at {escaped(node)}"
        if gone:
            words = f"with nothing in {geometry.named(structure, gone)}, {words}"
        blocks += [
            f"{capitalised(words) if words.startswith(('no ', 'the ', 'with ')) else words}:",
            result,
        ]
        idle.append(unknown.member)
        statics.shown.add(unknown)
    statics.sheet.step(
        "Find the bars that carry nothing",
        "Where all the other forces at a joint lie on one line, a bar off that line has nothing "
        "to balance.",
        *blocks,
        figure=None if statics.case else Figure(structure, highlight=idle, dimensions=False),
    )


def _is_unsaid(statics: "Statics", block: Block) -> bool:
    return not any(block in step.blocks for step in statics.sheet.steps)


def _stand_in(statics: "Statics", unknown: Effect) -> Result:
    """For an unknown that cancels when the equations are added."""
    return Result(1.0, "", statics.called(unknown).symbol, "", Number(1.0))
