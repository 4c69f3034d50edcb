"""A line of symmetry, on one side of which all the work can be done."""

import math
from collections.abc import Mapping

from grader_structures.methods.displacement.skeleton import End, Skeleton
from grader_structures.methods.naming import position

# An end's moment is this times that of its mirror image.
SYMMETRIC, ANTISYMMETRIC = -1, 1
# The way from the side that is kept to the other.
LEFT, TOP = 1, -1j


class Mirror:
    """`images` has each end's mirror image. `fits` says whether the structure is symmetric."""

    def __init__(self, skeleton: Skeleton, way: complex = LEFT) -> None:
        self._skeleton = skeleton
        places = {joint: position(skeleton.structure, joint) / way for joint in skeleton.joints}
        middle = (min(p.real for p in places.values()) + max(p.real for p in places.values())) / 2
        near = 1e-9 * max(span.length for span in skeleton.spans)
        self.sides = {
            joint: (at.real > middle + near) - (at.real < middle - near)
            for joint, at in places.items()
        }
        self.joints = {
            joint: other
            for joint, at in places.items()
            for other, there in places.items()
            if abs(at + there.conjugate() - 2 * middle) < near
        }
        ends = {(end.joint, end.far.joint): end for end in skeleton.ends}
        self.images = {
            end: ends[pair]
            for (joint, far), end in ends.items()
            if (pair := (self.joints.get(joint, ""), self.joints.get(far, ""))) in ends
        }
        self.fits = len(self.images) == len(ends) and all(map(self._is_alike, self.images))

    def keeps(self, end: End) -> bool:
        return (self.sides[end.joint] or self.sides[end.far.joint]) < 0

    def cuts(self, end: End) -> bool:
        return self.images[end] == end.far

    def reflects(self, moments: Mapping[End, float], on_joints: Mapping[str, float]) -> bool:
        """Whether these moments are symmetric."""
        pairs = [(moment, moments[self.images[end]]) for end, moment in moments.items()]
        pairs += [(moment, on_joints[self.joints[joint]]) for joint, moment in on_joints.items()]
        near = 1e-10 * max(abs(own) for own, _ in pairs)
        return all(abs(own + other) <= near for own, other in pairs)

    @property
    def sways_as_one(self) -> bool:
        """Whether every sway is antisymmetric, so that symmetric moments do not cause it."""
        return all(
            math.isclose(end.span.turn(sway.movement), image.span.turn(sway.movement))
            for sway in self._skeleton.sways
            for end, image in self.images.items()
        )

    def _is_alike(self, end: End) -> bool:
        image, skeleton = self.images[end], self._skeleton
        return (
            end.span.rigidity == image.span.rigidity
            and end.is_released == image.is_released
            and (end in skeleton.pins) == (image in skeleton.pins)
            and (end.joint in skeleton.turning) == (image.joint in skeleton.turning)
            and (self.sides[end.joint] * self.sides[end.far.joint] >= 0 or self.cuts(end))
        )
