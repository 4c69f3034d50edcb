"""A continuous beam or rigid frame as spans between joints, and the way in which it can sway."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from grader_structures.mechanics import Member, Settlement, Structure
from grader_structures.methods.naming import is_level
from grader_structures.problem_file.by_hand.runs import SAME, Run, at_nodes, position, run_of

# Each joint's movement, as a complex number.
Movement = dict[str, complex]


class Skeleton:
    """`spans` join two joints. `arms` are cantilevers, which carry the loads on their tips.

    Raises `ValueError` for what moment distribution does not allow for.
    """

    def __init__(self, structure: Structure) -> None:
        members = list(structure.members.values())
        if structure.in_space or structure.is_truss:
            raise ValueError("nothing bends")
        if any(member.EA for member in members) and not all(map(is_level, members)):
            raise ValueError("members stretch")
        if any(s.springs or s.incline is not None for s in structure.supports.values()):
            raise ValueError("a support yields")
        self.structure, self.loads = structure, at_nodes(structure)
        self._meeting: dict[str, list[Member]] = defaultdict(list)
        for member in members:
            for end in member.ends:
                self._meeting[end].append(member)
        self.spans: list[Run] = []
        self.arms: list[Run] = []
        for run in self._runs():
            tips = [n for n in run.ends if len(self._meeting[n]) == 1 and not self.holds(n)]
            if tips and (load := self.loads.get(tips[0])):
                at_tip = load._replace(at=run.length * run.ends.index(tips[0]))
                run = replace(run, points=[*run.points, at_tip])
            (self.arms if tips else self.spans).append(run)
        self.joints = list(dict.fromkeys(end for span in self.spans for end in span.ends))
        if any(set(arm.ends).isdisjoint(self.joints) for arm in self.arms):
            raise ValueError("a cantilever stands alone")

    def holds(self, node: str) -> tuple[str, ...]:
        support = self.structure.supports.get(node)
        return support.holds if support else ()

    def rigidity(self, run: Run) -> float:
        return self.structure.members[next(iter(run.members))].EI

    def is_released(self, run: Run, node: str) -> bool:
        own = (member for member in self._meeting[node] if member.name in run.members)
        return any(member.pinned[member.ends.index(node)] for member in own)

    def root(self, arm: Run) -> str:
        return next(end for end in arm.ends if end in self.joints)

    def turn(self, run: Run, movement: Movement) -> float:
        """The clockwise rotation of its chord."""
        first, last = (movement[end] for end in run.ends)
        slip = run.across(last - first)
        return slip / run.length if abs(slip) > SAME * max(map(abs, movement.values())) else 0.0

    @cached_property
    def sway(self) -> tuple[str, str, Movement] | None:
        """The joint and direction in which to prop it, and the sway that moves that joint by 1."""
        _, sizes, directions = np.linalg.svd(np.array([row for row, _ in self._constraints()]))
        modes = directions[int(np.sum(sizes > 1e-8)) :]
        if len(modes) > 1:
            raise ValueError("it sways in more ways than one")
        if not len(modes):
            return None
        mode = modes[0]
        index = max(range(len(mode)), key=lambda i: (round(abs(mode[i]), 6), i))
        return self.joints[index // 2], "xy"[index % 2], self._movement(list(mode / mode[index]))

    @cached_property
    def settled(self) -> Movement:
        """How the joints move with the supports, while any prop holds."""
        rows = list(self._constraints())
        if self.sway:
            rows.append((self._row({self.sway[0]: 1 if self.sway[1] == "x" else 1j}), 0.0))
        matrix, amounts = zip(*rows, strict=True)
        return self._movement(list(np.linalg.lstsq(np.array(matrix), amounts, rcond=None)[0]))

    def settlements(self, node: str) -> list[Settlement]:
        return [s for s in self.structure.loads_by_kind.settlements if s.node == node]

    def _constraints(self) -> Iterator[tuple[list[float], float]]:
        for span in self.spans:
            yield self._row({span.ends[0]: -span.axis, span.ends[1]: span.axis}), 0.0
        for joint in self.joints:
            if "x" in self.holds(joint):
                yield self._row({joint: 1}), sum(each.dx for each in self.settlements(joint))
            if "y" in self.holds(joint):
                yield self._row({joint: 1j}), sum(each.dy for each in self.settlements(joint))

    def _row(self, ways: Movement) -> list[float]:
        each = (ways.get(joint, 0) for joint in self.joints)
        return [part for way in each for part in (way.real, way.imag)]

    def _movement(self, parts: list[float]) -> Movement:
        return {joint: complex(*parts[2 * i : 2 * i + 2]) for i, joint in enumerate(self.joints)}

    def _runs(self) -> Iterator[Run]:
        """Each runs to the right, or else upward, through any nodes that change nothing."""
        done: set[str] = set()
        for member in self.structure.members.values():
            if member.name in done:
                continue
            chain, ends = [member], list(member.ends)
            for side in (0, 1):
                while self._is_plain(ends[side]):
                    (onward,) = (m for m in self._meeting[ends[side]] if m not in chain)
                    (ends[side],) = set(onward.ends) - {ends[side]}
                    chain.append(onward)
            done.update(each.name for each in chain)
            first, last = sorted(ends, key=self.structure.nodes.__getitem__)
            yield run_of(self.structure, chain, (first, last))

    def _is_plain(self, node: str) -> bool:
        if len(self._meeting[node]) != 2 or self.holds(node):
            return False
        a, b = self._meeting[node]
        here = position(self.structure, node)
        one, other = (sum(position(self.structure, e) - here for e in m.ends) for m in (a, b))
        rigid = not any(m.pinned[m.ends.index(node)] for m in (a, b))
        return rigid and a.EI == b.EI and abs(one / abs(one) + other / abs(other)) < SAME
