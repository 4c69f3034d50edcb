"""The parts of a question on a cantilever truss bridge, and its mistakes."""

import math
from collections.abc import Mapping
from typing import Any

from grader import Part, Tolerance
from grader_structures.methods.cantilever_trusses import Bridge, Cantilever
from grader_structures.methods.notation import Units
from grader_structures.problems.common import Slip, Slips

SLIPS = Slips(
    {
        "condition-missed": Slip(
            "A condition missed",
            "Look at each end of the suspended span, and at any panel without a diagonal. Ask of "
            "each whether it can pass moment, shear and thrust.",
        ),
        "horizontal-reaction-missed": Slip(
            "A horizontal reaction not counted",
            "A pin has two reaction components, even if one of them turns out to be zero.",
        ),
        "suspended-reaction-left-out": Slip(
            "The suspended span's reaction left out",
            "The suspended span has no pier of its own. It bears on the tip of each arm.",
        ),
        "suspended-load-halved": Slip(
            "The suspended span's load shared equally",
            "The load is not at the middle of the suspended span, so its ends do not share it "
            "equally.",
        ),
        "anchor-span-as-simple": Slip(
            "An anchor span taken as a simple span",
            "Both chords continue over the pier, so the arm's moment acts on the anchor span.",
        ),
    }
)
_WHOLE = Tolerance(kind="absolute", value=0.01)


def finds(bridge: Bridge) -> dict[str, Any]:
    """A hinge's force is the vertical part of that in the suspended span's end post."""
    found: dict[str, Any] = {
        f"R_{name}": {"reaction": f"L{joint}", "dof": "y"}
        for name, joint in bridge.supports.items()
    }
    for side in bridge.cantilevers:
        joint = bridge.tips[side.tip]
        if side.half.hanger:
            found[f"V_{side.tip}"] = {"axial": f"U{joint}L{joint}"}
        else:
            found[f"post_{side.tip}"] = {"axial": bridge.end_post(side.tip)}
    return found


def counts(bridge: Bridge) -> list[Part]:
    unknowns, conditions = bridge.unknowns, bridge.conditions
    return [
        SLIPS.part(
            "unknowns",
            "Number of unknown reaction components, counting any that turn out to be zero",
            unknowns,
            "",
            0,
            [("horizontal-reaction-missed", n) for n in range(len(bridge.supports), unknowns)],
            tolerance=_WHOLE,
        ),
        SLIPS.part(
            "conditions",
            "Number of equations of condition: one for each action (moment, shear or thrust) that "
            "a connection or panel cannot pass",
            conditions,
            "",
            0,
            [("condition-missed", n) for n in range(1, conditions)],
            tolerance=_WHOLE,
        ),
    ]


def tip_forces(bridge: Bridge, keys: Mapping[str, float], units: Units) -> list[Part]:
    sine, load = bridge.depth / math.hypot(bridge.panel, bridge.depth), _suspended_load(bridge)
    return [
        SLIPS.part(
            f"V_{tip}",
            f"Upward force on the suspended span at {tip}, $V_{tip}$",
            keys[f"V_{tip}"] if f"V_{tip}" in keys else -keys[f"post_{tip}"] * sine,
            units.force,
            load,
            [("suspended-load-halved", load / 2)],
            sign="up",
        )
        for tip in bridge.tips
    ]


def reactions(bridge: Bridge, keys: Mapping[str, float], units: Units) -> list[Part]:
    scale = max(abs(keys[f"R_{name}"]) for name in bridge.supports)
    parts: dict[str, Part] = {}
    for side in bridge.cantilevers:
        simple = sum(force * panels for force, panels in side.on_anchor) / side.half.anchor
        slips = {
            "suspended-reaction-left-out": side.reactions(0),
            "suspended-load-halved": side.reactions(_suspended_load(bridge) / 2),
            "anchor-span-as-simple": side.reactions(bridge.tip_force(side.tip), end=simple),
        }
        for name in side.supports:
            parts[name] = SLIPS.part(
                f"R_{name}",
                f"Vertical reaction at {name}, $R_{name}$",
                keys[f"R_{name}"],
                units.force,
                scale,
                [(slip, values[name]) for slip, values in slips.items()],
                sign="up",
                follows=_follows(side, name),
            )
    return [parts[name] for name in bridge.supports]


def _suspended_load(bridge: Bridge) -> float:
    return sum(force for force, _ in bridge.on_suspended("J"))


def _follows(side: Cantilever, support: str) -> str:
    without, with_one = (side.reactions(force)[support] for force in (0, 1))
    return f"{without:.12g} + ({with_one - without:.12g})*V_{side.tip}"
