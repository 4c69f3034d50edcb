"""Where the bars of a plane truss cross."""

from collections.abc import Iterator
from itertools import combinations

from grader_structures.mechanics import Member, Structure
from grader_structures.methods.naming import position


def crossing(structure: Structure) -> Iterator[tuple[Member, Member]]:
    for pair in combinations(structure.members.values(), 2):
        shares = meeting(structure, *pair)
        if shares and all(1e-9 < share < 1 - 1e-9 for share in shares):
            yield pair


def meeting(structure: Structure, first: Member, second: Member) -> tuple[float, float] | None:
    """How far along each bar their lines meet, as a share of its length. None if parallel."""
    one, other = first.offset(first.length), second.offset(second.length)
    gap = position(structure, second.ends[0]) - position(structure, first.ends[0])
    if abs((one / other).imag) < 1e-9 * abs(one / other):
        return None
    return (gap / other).imag / (one / other).imag, -(gap / one).imag / (other / one).imag
