"""A cantilever truss bridge, and its reactions by the equations of condition.

Joints are numbered in panels from the left: L0, L1, ... below, and U1, U2, ... above them.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from grader import Value
from grader_structures.methods.notation import Units


class Half(Value):
    """An anchor span, a tower panel with no diagonal if `open_panel`, and an arm, in panels.

    The suspended span meets the arm at a hinge, or hangs from it by a `hanger`.
    """

    anchor: int
    arm: int
    open_panel: bool = False
    hanger: bool = False

    @property
    def root(self) -> int:
        return self.anchor + self.open_panel

    @property
    def panels(self) -> int:
        return self.root + self.arm


class JointLoad(Value):
    """A downward load on a top joint."""

    joint: int
    force: float


class Lever(NamedTuple):
    """A load, and its distance in panels from the point that moments are taken about."""

    force: float
    panels: int


@dataclass(frozen=True)
class Cantilever:
    """One half as a free body. `supports` has its letters from the bridge's end inward.

    Levers on the anchor span are from its pier, and those on the arm are from the arm's root.
    """

    half: Half
    supports: str
    tip: str
    on_anchor: tuple[Lever, ...]
    on_arm: tuple[Lever, ...]

    def outboard(self, tip_force: float) -> tuple[Lever, ...]:
        return (*self.on_arm, Lever(tip_force, self.half.arm))

    def end_terms(self, tip_force: float) -> list[float]:
        """Of the end reaction. With no shear in it, an open panel hands the moment on unchanged."""
        held = [force * panels for force, panels in self.on_anchor]
        lifted = [-force * panels for force, panels in self.outboard(tip_force)]
        return [moment / self.half.anchor for moment in held + lifted]

    def reactions(self, tip_force: float, end: float | None = None) -> dict[str, float]:
        """Upward. `end` overrides the reaction at the end of the bridge."""
        end = sum(self.end_terms(tip_force)) if end is None else end
        behind = sum(force for force, _ in self.on_anchor) - end
        ahead = sum(force for force, _ in self.outboard(tip_force))
        values = [end, behind, ahead] if self.half.open_panel else [end, behind + ahead]
        return dict(zip(self.supports, values, strict=True))


class Bridge(Value):
    """Supports are lettered from A on the left. The suspended span runs from J to K."""

    left: Half
    suspended: int
    right: Half
    panel: float
    depth: float
    loads: tuple[JointLoad, ...] = ()

    @property
    def panels(self) -> int:
        return self.left.panels + self.suspended + self.right.panels

    @property
    def tips(self) -> dict[str, int]:
        return {"J": self.left.panels, "K": self.left.panels + self.suspended}

    @property
    def supports(self) -> dict[str, int]:
        left, right = ({0, half.anchor, half.root} for half in (self.left, self.right))
        joints = sorted(left | {self.panels - joint for joint in right})
        return dict(zip("ABCDEF", joints, strict=False))

    @property
    def pins(self) -> list[str]:
        """A hanger passes no thrust, so each side of it needs a pin."""
        first, *_, last = self.supports
        return [first, last] if self.left.hanger or self.right.hanger else [first]

    @property
    def unknowns(self) -> int:
        return len(self.supports) + len(self.pins)

    @property
    def conditions(self) -> int:
        return sum(1 + half.hanger + half.open_panel for half in (self.left, self.right))

    def on_suspended(self, tip: str) -> list[Lever]:
        """The loads on the suspended span, with levers from its other end."""
        start, end = self.tips.values()
        other = end if tip == "J" else start
        on_it = (load for load in self.loads if start < load.joint < end)
        return [Lever(load.force, abs(load.joint - other)) for load in on_it]

    def tip_force(self, tip: str) -> float:
        return sum(force * panels for force, panels in self.on_suspended(tip)) / self.suspended

    @property
    def cantilevers(self) -> tuple[Cantilever, Cantilever]:
        def seen_from(end: int, half: Half, letters: str, tip: str) -> Cantilever:
            loads = [(load.force, abs(load.joint - end)) for load in self.loads]
            return Cantilever(
                half,
                letters[: 2 + half.open_panel],
                tip,
                tuple(Lever(f, half.anchor - n) for f, n in loads if n <= half.anchor),
                tuple(Lever(f, n - half.root) for f, n in loads if half.anchor < n <= half.panels),
            )

        letters = "".join(self.supports)
        left = seen_from(0, self.left, letters, "J")
        return left, seen_from(self.panels, self.right, letters[::-1], "K")

    def end_post(self, tip: str) -> str:
        """The sloping bar that brings the suspended span's load down to that end."""
        joint = self.tips[tip]
        return f"L{joint}U{joint + 1}" if tip == "J" else f"U{joint - 1}L{joint}"

    def structure(self, units: Units) -> dict[str, Any]:
        bars = self._bars()
        joints = sorted({end for bar in bars for end in bar}, key=lambda j: (j[0], int(j[1:])))
        return {
            "units": units.name,
            "nodes": {j: [int(j[1:]) * self.panel, self.depth * (j[0] == "U")] for j in joints},
            "members": {a + b: {"ends": [a, b], "kind": "bar"} for a, b in bars},
            "supports": {
                f"L{joint}": "pin" if name in self.pins else "roller"
                for name, joint in self.supports.items()
            },
            "loads": [{"node": f"U{load.joint}", "fy": -load.force} for load in self.loads],
        }

    def _bars(self) -> list[tuple[str, str]]:
        start, end = self.tips.values()
        rows = [
            *_half_rows(self.left),
            *(
                ["LL", "LU" if n >= self.suspended / 2 else "UL", "UU"]
                for n in range(self.suspended)
            ),
            *([pair[::-1] for pair in row] for row in reversed(_half_rows(self.right))),
        ]
        rows[start], rows[end - 1] = ["LL", "LU"], ["LL", "UL"]
        bars = [(f"{b[0]}{n}", f"{b[1]}{n + 1}") for n, row in enumerate(rows) for b in row]
        tops = {joint for bar in bars for joint in bar}
        return bars + [(f"U{n}", f"L{n}") for n in range(self.panels) if f"U{n}" in tops]


def _half_rows(half: Half) -> list[list[str]]:
    """The bars across each panel, from the end inward, as the chords at their two ends."""
    return [
        ["LL", "LU"],
        *[["LL", "UL", "UU"]] * (half.anchor - 1),
        *[["LL", "UU"]] * half.open_panel,
        *[["LL", "LU" if half.hanger else "UL", "UU"]] * (half.arm - 1),
        ["LU", "UU"] if half.hanger else ["LL", "UL"],
    ]
