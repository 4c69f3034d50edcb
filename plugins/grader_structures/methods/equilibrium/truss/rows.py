"""The equations of a plane truss: those of its joints, and of the parts that sections cut off."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from grader_structures.mechanics import Effect, Member, MemberEffect
from grader_structures.methods.equilibrium.bodies import Balance, Bodies, Body, Exposed
from grader_structures.methods.naming import position

_NOTHING = 1e-9


@dataclass(frozen=True, eq=False)
class Inspection(Balance):
    """Square to the line on which all but one of the forces at a joint lie."""


@dataclass(frozen=True, eq=False)
class OffJoint(Balance):
    """Moments about a point that is not a joint, and so must first be found."""


def cut_bars(body: Body) -> list[Exposed]:
    return [each for each in body.exposed if isinstance(each.unknown, MemberEffect)]


def is_parallel(one: complex, other: complex) -> bool:
    return abs((one / other).imag) < _NOTHING


def meeting(one: Exposed, other: Exposed) -> complex:
    """Where the lines of two forces meet. They must not be parallel."""
    reach = ((other.place - one.place) / other.way).imag / (one.way / other.way).imag
    return one.place + reach * one.way


def inspections(bodies: Bodies) -> list[Balance]:
    """One for each bar that can be seen to carry nothing. Each may rest on those before it."""
    found: dict[Effect, Balance] = {}
    joints = {node: bodies.holding([node]) for node in bodies.structure.nodes}
    for _ in joints:
        count = len(found)
        for node, joint in joints.items():
            loads = [complex(p.fx, p.fy) for p in bodies.loading.on_nodes.get(node, ())]
            ways = {each.unknown: each.way for each in joint.exposed if each.unknown not in found}
            for bar in (each for each in ways if isinstance(each, MemberEffect)):
                others = [way for unknown, way in ways.items() if unknown != bar]
                others += [sum(loads) / abs(sum(loads))] if sum(loads) else []
                line = others[0] if others else 1j * ways[bar]
                if all(is_parallel(line, w) for w in others) and not is_parallel(line, ways[bar]):
                    found.setdefault(bar, Inspection(joint, _square_to(line)))
        if len(found) == count:
            break
    return list(found.values())


def of_a_joint(body: Body) -> Iterator[Balance]:
    """Upward and across; then square to any two sloping bars that are parallel."""
    yield from (Balance(body, 1j), Balance(body, 1))
    for one, other in combinations((each.way for each in cut_bars(body)), 2):
        if is_parallel(one, other) and abs(one.real * one.imag) > _NOTHING:
            yield Balance(body, _square_to(one))


def of_a_part(bodies: Bodies, body: Body) -> Iterator[Balance]:
    """Moments about each point where the lines of two cut bars meet; then the forces."""
    members, pivots = bodies.structure.members, list[complex]()
    near = 1e-7 * max(member.length for member in members.values())
    nodes = [position(bodies.structure, node) for node in bodies.structure.nodes]
    for one, other in combinations(cut_bars(body), 2):
        if not is_parallel(one.way, other.way):
            point = meeting(one, other)
            if all(abs(point - each) > near for each in pivots):
                pivots.append(next((at for at in nodes if abs(at - point) <= near), point))
    yield from (Balance(body, pivot=pivot) for pivot in pivots if pivot in nodes)
    yield from of_a_joint(body)
    yield from (OffJoint(body, pivot=pivot) for pivot in pivots if pivot not in nodes)


def parts(bodies: Bodies, known: Collection[Effect]) -> Iterator[Body]:
    """Both sides of each section through up to three bars whose forces are not known.

    A section through four is taken only for the sake of a bar that none of those crosses.
    """
    skipped = {each.member for each in known if isinstance(each, MemberEffect)} | bodies.slack
    bars = [bar for bar in bodies.structure.members.values() if bar.name not in skipped]
    links: dict[str, list[tuple[int, str]]] = {node: [] for node in bodies.structure.nodes}
    for index, (first, second) in enumerate(bar.ends for bar in bars):
        links[first].append((index, second))
        links[second].append((index, first))
    for cut in _cuts(_loops(bars, links)):
        one, other = (_joined(links, end, cut) for end in bars[cut[0]].ends)
        is_across = all(one & {*bars[n].ends} and other & {*bars[n].ends} for n in cut)
        if is_across and one != other and min(len(one), len(other)) > 1:
            yield from (bodies.holding(one), bodies.holding(other))


def _loops(bars: Sequence[Member], links: dict[str, list[tuple[int, str]]]) -> list[int]:
    """The independent loops that each bar is in, as bits. A section crosses each loop evenly."""
    paths: dict[str, int] = {}
    for start in (node for node in links if node not in paths):
        paths[start], reached = 0, [start]
        for node in reached:
            for index, other in links[node]:
                if other not in paths:
                    paths[other] = paths[node] | 1 << index
                    reached.append(other)
    loops = [paths[bar.ends[0]] ^ paths[bar.ends[1]] ^ 1 << n for n, bar in enumerate(bars)]
    loops = list(filter(None, loops))
    return [sum((loop >> n & 1) << k for k, loop in enumerate(loops)) for n in range(len(bars))]


def _cuts(loops: Sequence[int]) -> list[tuple[int, ...]]:
    pairs: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for one, other in combinations(range(len(loops)), 2):
        pairs[loops[one] ^ loops[other]].append((one, other))
    cuts: list[tuple[int, ...]] = [(n,) for n, own in enumerate(loops) if not own]
    cuts += pairs[0]
    cuts += [(n, *pair) for n, own in enumerate(loops) if own for pair in pairs[own] if n < pair[0]]
    crossed = {n for cut in cuts for n in cut}
    fours = (a + b for key, own in pairs.items() if key for a, b in combinations(own, 2))
    return cuts + [cut for cut in fours if cut[1] < cut[2] and not crossed.issuperset(cut)]


def _joined(links: dict[str, list[tuple[int, str]]], start: str, cut: Iterable[int]) -> set[str]:
    found, waiting = {start}, [start]
    for node in waiting:
        waiting += {other for n, other in links[node] if n not in cut and other not in found}
        found.update(waiting[len(found) :])
    return found


def _square_to(line: complex) -> complex:
    if abs(line.real * line.imag) <= _NOTHING:
        return 1j if abs(line.real) > 0.5 else 1
    return 1j * line if line.real > 0 else -1j * line
