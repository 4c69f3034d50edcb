"""Nodes that look joined in a drawing, but are not. A member joins only the nodes it names."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from .model import Structure

# A node this near, as a share of the member's length, was meant to be on it and then rounded.
_NEAR = 2e-3
MOST_WARNINGS = 20


def unjoined_nodes(structure: Structure) -> list[str]:
    """A warning for each such node, which starts with its place in the file."""
    return list(islice(_warnings(structure), MOST_WARNINGS))


def _warnings(structure: Structure) -> Iterator[str]:
    names = list(structure.nodes)
    points = np.array(list(structure.nodes.values()))
    # Nodes that a very short member joins are near each other on purpose.
    paired = {frozenset(member.ends) for member in structure.members.values()}
    for member in structure.members.values():
        offsets = points - structure.nodes[member.ends[0]]
        near = _NEAR * member.length
        if member.curve:
            runs = member.curve.heading * offsets[:, 0]
            along, gaps = np.clip(runs, 0, member.length), np.full(len(names), np.inf)
            for index in np.flatnonzero(abs(runs - along) <= near):
                gaps[index] = abs(complex(*offsets[index]) - member.offset(along[index]))
        else:
            along = np.clip(offsets @ member.axis, 0, member.length)
            gaps = np.linalg.norm(offsets - np.outer(along, member.axis), axis=1)
        for index in np.flatnonzero(gaps <= near):
            node, at = names[index], along[index]
            if node in member.ends:
                continue
            if near < at < member.length - near:
                yield (
                    f"nodes.{node}: {node} lies on the member {member.name}, but is not joined to "
                    f"it; to join them, split {member.name} into two members that end at {node}"
                )
            elif (pair := frozenset((node, end := member.ends[int(at > near)]))) not in paired:
                paired.add(pair)
                first, second = sorted((node, end), key=names.index)
                yield (
                    f"nodes.{second}: {first} and {second} are at one point, but are not joined; "
                    "to join them, use one node for both, and list it in hinges if it is a hinge"
                )
