"""A tetrahedron abcd on six links, which a fourth base joint e makes a pyramid.

The base is level, with y up. Joint a is the origin, and c is on the x axis.
"""

from collections.abc import Mapping
from typing import Any

from grader_structures.problems.trusses.free_bodies import Statics

LEGS, BASE = ("ad", "bd", "cd"), ("ab", "ac", "bc")
# The bars that each joint gives in turn, each with the axis to resolve along.
_ROUTE = {
    "e": [("de", "y"), ("ce", "z"), ("be", "x")],
    "a": [("ad", "y"), ("ab", "z"), ("ac", "x")],
    "b": [("bd", "y"), ("bc", "z")],
    "c": [("cd", "y")],
}


def route(joints: Mapping[str, object]) -> dict[str, list[tuple[str, str]]]:
    return {joint: unknowns for joint, unknowns in _ROUTE.items() if joint in joints}


def reactions(structure: Mapping[str, Any]) -> dict[str, tuple[str, str]]:
    """Each link's joint and axis, in the order in which the reactions can be found."""
    along_x = next(joint for joint, held in structure["supports"].items() if "x" in held)
    links = ("by", "cy", "ay", f"{along_x}x", "cz", "az")
    return {f"R_{link}": (link[0], link[1]) for link in links}


def worked(structure: Mapping[str, Any]) -> Statics:
    statics = Statics(structure, reactions(structure))
    turning = {"R_by": "x", "R_cy": "z", "R_cz": "y"}
    for name, (_, axis) in statics.reactions.items():
        if name in turning:
            statics.find(name, statics.joints, turning[name], about="a")
        else:
            statics.find(name, statics.joints, axis)
    for joint, unknowns in route(statics.joints).items():
        for bar, axis in unknowns:
            statics.find(bar, [joint], axis)
    return statics
