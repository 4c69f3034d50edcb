"""A free body, drawn with its loads and with the forces that act where it was cut free."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import (
    Curve,
    Load,
    Member,
    MemberEffect,
    NodeEffect,
    SpreadLoad,
    Structure,
)
from grader_structures.methods.equilibrium.bodies import Body, Exposed
from grader_structures.methods.equilibrium.loading import Loading, Piece
from grader_structures.methods.figures import lettered
from grader_structures.methods.naming import place
from grader_structures.numerals import with_unit

if TYPE_CHECKING:
    from grader_structures.methods.equilibrium.statics import Statics

# How much of a member that is cut off is drawn, as a share of the shortest.
_STUB = 0.3


def draw_body(statics: "Statics", body: Body, *, dimensions: bool = True) -> Figure:
    taut = {n: m for n, m in statics.structure.members.items() if n not in statics.bodies.slack}
    sheet, joined = statics.sheet, {node for member in taut.values() for node in member.ends}
    # A support whose only bar is slack or cut keeps that bar, dashed, so that it can be drawn.
    real = sheet.structure.members.items()
    idle = {name: replace(m, kind="bar") for name, m in real if not joined.issuperset(m.ends)}
    structure = replace(statics.structure, members=taut | idle)
    nodes = {name: at for name, at in structure.nodes.items() if name in body.nodes}

    def node_at(member: Member, at: float, name: str | None = None) -> str:
        """A node with no letter gets a name that is all blanks."""
        point = place(structure, member.name, at)
        name = name or sheet.letter_at(point) or " " * (len(nodes) + 1)
        nodes[name] = (point.real, point.imag)
        return name

    members: dict[str, Member] = {}
    loads: list[Load] = [p for n in nodes for p in statics.bodies.loading.on_nodes.get(n, ())]
    stubs, tips = list(_stubs(structure, body)), {}
    for piece in (*body.pieces, *stubs):
        member, ends = piece.member, []
        for at, whole, node in zip(piece[1:3], (0, member.length), member.ends, strict=True):
            blank = " " * (len(nodes) + 1) if piece in stubs else None
            ends.append(node_at(member, at, node if at == whole else blank))
        members[f"{member.name} {piece.low}"] = shortened(piece, (ends[0], ends[1]))
        if piece in stubs:
            tips[member.name, piece.low > 0] = ends[piece.low == 0]
        else:
            loads += loads_on(statics.bodies.loading, piece)
    bars = (m for m in structure.members.values() if not m.bends and body.nodes >= {*m.ends})
    members |= {bar.name: bar for bar in bars}
    drawn = replace(
        structure,
        nodes=nodes,
        members=members,
        supports={},
        loads=tuple(loads),
        deck=None,
        finds={},
    )
    is_cut_short = any(p.member.curve and p.high - p.low < p.member.length for p in body.pieces)
    is_measured = not is_cut_short and (bool(body.pieces) or len(body.nodes) > 1)
    figure = lettered(sheet, drawn, dimensions=dimensions and is_measured)
    if is_cut_short:
        _dimension_a_curve(figure, drawn)
    figure.slack(idle)
    for each in body.exposed:
        _draw_force(statics, figure, each, _where(structure, nodes, tips, each))
    return figure


def _dimension_a_curve(figure: Figure, drawn: Structure) -> None:
    """The usual dimensions would fix the shape of a cut curve by a point that nobody was given."""
    ends = [complex(*at) for at in drawn.nodes.values()]
    loaded = [place(drawn, *each) for each in drawn.load_positions()]
    pushed = [place(drawn, p.member, p.at) for p in drawn.loads_by_kind.points if p.fx]
    figure.dimension(sorted({round(each.real, 9) for each in ends + loaded}))
    if len(ys := sorted({round(each.imag, 9) for each in ends + pushed})) > 1:
        texts = [with_unit(high - low, drawn.units.length) for low, high in pairwise(ys)]
        figure.dimension(ys, texts, side="right")


def _stubs(structure: Structure, body: Body) -> Iterator[Piece]:
    """The start of each bar that is cut; and of each beam, if the body is only a joint."""
    held = {piece.member.name for piece in body.pieces}
    cut = [
        member
        for member in structure.members.values()
        if len(body.nodes.intersection(member.ends)) == 1 and member.name not in held
        if not (member.bends and held)
    ]
    length = _STUB * min((member.length for member in cut), default=0.0)
    for member in cut:
        low = 0.0 if member.ends[0] in body.nodes else member.length - length
        yield Piece(member, low, member.length if low else length)


def shortened(piece: Piece, ends: tuple[str, str]) -> Member:
    member, low, high, _ = piece
    pinned = (member.pinned[0] and low == 0, member.pinned[1] and high == member.length)
    short = replace(member, name=f"{member.name} {low}", ends=ends, length=high - low, Mp=None)
    if not (curve := member.curve):
        return replace(short, pinned=pinned if member.bends else member.pinned)
    through, end = (member.offset(at) - member.offset(low) for at in ((low + high) / 2, high))
    axis = (end.real / abs(end), end.imag / abs(end))
    return replace(short, pinned=pinned, axis=axis, curve=Curve(curve.shape, through, end))


def loads_on(loading: Loading, piece: Piece) -> Iterator[Load]:
    name, origin = f"{piece.member.name} {piece.low}", piece.low
    for point in loading.points.get(piece.member.name, ()):
        if piece.holds(point.at):
            yield replace(point, member=name, at=point.at - origin)
    for load in loading.spread.get(piece.member.name, ()):
        low, high = max(load.start, piece.low), min(load.end, piece.high)
        if high - low > 1e-9 * piece.member.length:
            a, b, share = (
                load.intensity(low),
                load.intensity(high),
                (high - low) / (load.end - load.start),
            )
            bulge = (load.bulge[0] * share**2, load.bulge[1] * share**2)
            wx, wy = (a.real, b.real), (a.imag, b.imag)
            yield SpreadLoad(name, low - origin, high - origin, wx, wy, load.projected, bulge)


def _where(
    structure: Structure,
    nodes: dict[str, tuple[float, ...]],
    tips: dict[tuple[str, bool], str],
    exposed: Exposed,
) -> str:
    """The node of the drawing at which a force acts."""
    unknown = exposed.unknown
    if isinstance(unknown, NodeEffect):
        return unknown.node
    is_second = abs(exposed.place - place(structure, unknown.member, 0.0)) > 0
    nearest = min(nodes, key=lambda name: abs(complex(*nodes[name]) - exposed.place))
    return tips.get((unknown.member, is_second), nearest)


def _draw_force(statics: "Statics", figure: Figure, exposed: Exposed, node: str) -> None:
    unknown, _, way, turn = exposed
    for effect in statics.known:
        if statics.bodies.unknown(effect) == unknown and isinstance(effect, MemberEffect):
            unknown, way, turn = effect, way * effect.sense, turn * effect.sense
    text = Symbol(*statics.called(unknown))
    if not way:
        figure.couple(node, turn, text)
    else:
        pulls = unknown.quantity == "axial" or (unknown.quantity == "shear" and way.imag < -0.5)
        figure.force(node, (way.real, way.imag), text, pulls=pulls)
