"""A determinate truss as free bodies: the whole, the part beside a section, and each joint."""

from collections.abc import Iterator

from grader_structures.mechanics import Dof, Structure
from grader_structures.methods.free_bodies import Statics, Term
from grader_structures.methods.naming import member_name
from grader_structures.methods.notation import listed
from grader_structures.problem_file.by_hand.equilibrium import Balance
from grader_structures.problem_file.by_hand.working import reaction_symbol, subscripted

_MOST_CUT = 4


class TrussBodies:
    """`reactions` and `bars` are under their LaTeX, which `symbols` gives for a bar's name."""

    def __init__(self, structure: Structure) -> None:
        if any(support.incline is not None for support in structure.supports.values()):
            raise ValueError("the reactions must lie along the axes")
        self._structure = structure
        self.symbols = {n: subscripted("F", member_name(m)) for n, m in structure.members.items()}
        self.reactions: dict[str, tuple[str, Dof]] = {
            _reaction(structure, node, dof): (node, dof)
            for node, support in structure.supports.items()
            for dof in (*support.holds, *support.springs)
            if dof != "rz"
        }
        # A settlement does not strain this truss, and bars carry no loads.
        loads, _, _, _, _ = structure.loads_by_kind
        mapping = {
            "nodes": structure.nodes,
            "members": {self.symbols[n]: {"ends": m.ends} for n, m in structure.members.items()},
            "loads": [{"node": p.node, "fx": p.fx, "fy": p.fy, "fz": p.fz} for p in loads],
        }
        self._statics = Statics(mapping, self.reactions)

    def terms(self, balance: Balance) -> list[Term]:
        return self._statics.terms(balance.nodes, balance.axis, balance.about)

    def balances(self) -> Iterator[Balance]:
        structure = self._structure
        axes, turns = ("xyz", "xyz") if structure.in_space else ("xy", "z")
        whole = Balance("For the whole truss", frozenset(structure.nodes), "x")
        yield whole
        pivots = reversed(list(structure.supports))
        yield from (whole._replace(axis=axis, about=node) for node in pivots for axis in turns)
        yield from (whole._replace(axis=axis) for axis in axes[1:])
        joints = [Balance(f"At joint {n}", frozenset([n]), "x") for n in structure.nodes]
        yield from (joint._replace(axis=axis) for joint in joints for axis in axes)
        for kept in () if structure.in_space else self._sections():
            cut = [m for m in structure.members.values() if len(kept.intersection(m.ends)) == 1]
            if len(cut) <= _MOST_CUT:
                node = next(node for node in structure.nodes if node in kept)
                words = f"Cut {listed(map(member_name, cut))}. For the part that has joint {node}"
                yield from (Balance(words, kept, axis) for axis in axes)
                ends = dict.fromkeys(end for bar in cut for end in bar.ends)
                yield from (Balance(words, kept, "z", end) for end in ends)

    def _sections(self) -> list[frozenset[str]]:
        """The joints to one side of a cut that is upright or level, or slants through a post."""
        nodes, found = self._structure.nodes, set()
        for along, across in ((0, 1), (1, 0)):
            for lean in (1, -1):
                order = sorted(nodes, key=lambda n: (nodes[n][along], lean * nodes[n][across]))
                found |= {frozenset(order[:count]) for count in range(2, len(order) - 1)}
                found |= {frozenset(order[count:]) for count in range(2, len(order) - 1)}
        return sorted(found, key=lambda kept: (len(kept), sorted(kept)))


def _reaction(structure: Structure, node: str, dof: Dof) -> str:
    if structure.in_space:
        return subscripted(dof.upper(), node)
    return reaction_symbol(node, dof)
