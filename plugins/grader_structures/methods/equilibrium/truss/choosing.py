"""Choosing how to work a truss: by sections, or by joints from one end or from both."""

from collections.abc import Collection, Iterator, Sequence

from grader_structures.mechanics import Effect, MemberEffect
from grader_structures.mechanics.model import is_movement
from grader_structures.methods.equilibrium import balances
from grader_structures.methods.equilibrium.bodies import Balance, Bodies, Body
from grader_structures.methods.equilibrium.truss import rows, space
from grader_structures.methods.equilibrium.truss.planning import TrussPlanner, Way
from grader_structures.methods.worksheet import Worksheet


def plan(
    sheet: Worksheet,
    bodies: Bodies,
    known: Sequence[Effect],
    first: Sequence[Balance],
    way: Way | None,
) -> TrussPlanner:
    """The plan that is shortest for what the sheet asks, of those that go this way."""
    structure = bodies.structure
    if structure.in_space:
        return _in_space(bodies, known, first)
    finds = [getattr(each, "find", each) for each in sheet.asked.finds.values()]
    effects = [effect for each in finds if (effect := getattr(each, "effect", None))]
    names = (each.member for each in effects if isinstance(each, MemberEffect))
    sought: list[Effect] = [MemberEffect("axial", name, 0.0) for name in names]
    start = [*([] if first else rows.inspections(bodies)), *balances.of_the_whole(bodies)]
    joints = [list(rows.of_a_joint(joint)) for joint in _end_to_end(bodies)]
    cut = list(_sections(bodies, known, set(sought)))
    # Moments about a hinge may give a reaction.
    hinged = [
        r for r in cut if len(bodies.reactions) > 3 and bodies.reactions.keys() >= r.factors.keys()
    ]

    def by_joints(order: Sequence[list[Balance]], *, in_turn: bool) -> TrussPlanner:
        usual = [*start, *hinged, *(row for joint in order for row in joint)]
        return TrussPlanner("joints", usual, known, first, cut, in_turn=in_turn)

    # A movement or a redundant needs every bar.
    if way != "sections" and (any(map(is_movement, effects)) or sheet.analysis.indeterminacy):
        return by_joints(joints, in_turn=True)
    plans = []
    if way == "joints" or not (way or first):
        plans += [by_joints(order, in_turn=True) for order in (joints, joints[::-1])]
        plans.append(by_joints(joints, in_turn=False))
    if way != "joints":
        usual = [*start, *cut, *(row for joint in joints for row in joint)]
        plans.append(TrussPlanner("sections", usual, known, first))
    return min(plans, key=lambda each: each.length(sought)) if plans[1:] else plans[0]


def _in_space(bodies: Bodies, known: Sequence[Effect], first: Sequence[Balance]) -> TrussPlanner:
    structure, whole = bodies.structure, space.of_the_whole(bodies)
    joints = (bodies.holding([node]) for node in structure.nodes)
    usual = [row for joint in joints for row in space.of_a_joint(structure, joint)]
    if len(bodies.reactions) > 6:  # The whole truss cannot give them, so they come last.
        return TrussPlanner("joints", usual, known, first, whole)
    return TrussPlanner("joints", [*whole, *usual], known, first)


def _end_to_end(bodies: Bodies) -> list[Body]:
    """The joints from left to right, or from the top of a tower."""
    nodes = bodies.structure.nodes
    width, height = (max(side) - min(side) for side in zip(*nodes.values(), strict=True))
    order = sorted(nodes, key=lambda node: nodes[node] if width >= height else (-nodes[node][1],))
    return [bodies.holding([node]) for node in order]


def _sections(bodies: Bodies, known: Collection[Effect], sought: set[Effect]) -> Iterator[Balance]:
    """First those that cross the most bars that are sought; of each, its simpler side."""

    def effort(body: Body) -> tuple[float, ...]:
        bars = [each.unknown for each in rows.cut_bars(body)]
        reactions = len(body.exposed) - len(bars)
        loads = sum(node in bodies.loading.on_nodes for node in body.nodes)
        return -len(sought.intersection(bars)), len(bars), reactions > 0, loads, len(body.nodes)

    for body in sorted(rows.parts(bodies, known), key=effort):
        yield from rows.of_a_part(bodies, body)
