"""A symmetric frame under any loads, which are split into a symmetric and an antisymmetric part."""

from collections.abc import Mapping

from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.displacement.factors import Factors
from grader_structures.methods.displacement.skeleton import End
from grader_structures.methods.displacement.symmetry import ANTISYMMETRIC, SYMMETRIC, Mirror
from grader_structures.methods.expressions import Expression, Number, Result
from grader_structures.methods.naming import escaped
from grader_structures.methods.working import Block, Cell, Table, UnsuitedError

STYLE = "symmetric plus antisymmetric"


class Halves:
    def __init__(self, clamping: Clamping) -> None:
        skeleton = clamping.skeleton
        self._sheet, self._mirror = clamping.sheet, Mirror(skeleton)
        if not (self._mirror.fits and all(self._mirror.sides.values())):
            raise UnsuitedError("the frame is not symmetric about a line between its joints")
        if skeleton.is_beam or any(skeleton.arms[j] or skeleton.couple(j) for j in skeleton.joints):
            raise UnsuitedError("only a frame with no cantilever or couple is worked in two parts")
        self._factors = {
            kind: Factors(clamping, [self._mirror], kind, marked=False)
            for kind in (SYMMETRIC, ANTISYMMETRIC)
        }

    def blocks(self, starts: Mapping[End, Expression], kind: int) -> list[Block]:
        """The factors and the table of the left half."""
        factors = self._factors[kind]
        table = factors.distribution(starts, is_loaded=False).table()
        return ["Work on the left half.", *factors.blocks(), table]

    def write(self, starts: Mapping[End, Expression], moments: Mapping[End, Result]) -> None:
        """The steps that lead from these fixed-end moments to these end moments."""
        images = self._mirror.images
        for kind, word, how in (
            (SYMMETRIC, "symmetric", "difference between"),
            (ANTISYMMETRIC, "antisymmetric", "sum of"),
        ):
            part = {
                end: (Number(starts[end].value) + kind * Number(starts[images[end]].value)) / 2
                for end in self._factors[kind].ends
            }
            self._sheet.step(
                f"Take the {word} part",
                f"Each fixed-end moment is half the {how} that end's and its mirror image's.",
                Table(["End", "FEM"], [[escaped(end.name), each] for end, each in part.items()]),
                *self.blocks(part, kind),
            )
        rows: list[list[Cell]] = []
        for end, moment in moments.items():
            own, other = moment.value, moments[images[end]].value
            rows.append([f"${moment.symbol}$", (own - other) / 2, (own + other) / 2, moment])
        self._sheet.step(
            "Add the two parts",
            "In the right half, symmetric moments change sign and antisymmetric ones keep it.",
            Table(["End", "Symmetric", "Antisymmetric", "Sum"], rows),
        )
