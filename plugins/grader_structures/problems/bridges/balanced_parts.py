"""The parts of a question on a balanced cantilever bridge, and its mistakes."""

from collections.abc import Mapping
from typing import Any

from grader import Part
from grader_structures.methods.balanced_cantilevers import Bridge
from grader_structures.methods.notation import Units
from grader_structures.problems.common import Outcome, Slip, Slips

SLIPS = Slips(
    {
        "suspended-reaction-left-out": Slip(
            "The suspended span's reaction left out",
            "A hinge passes no moment, but it does pass a force. The suspended span bears on the "
            "tip of each arm.",
        ),
        "whole-span-on-tip": Slip(
            "The suspended span's whole load on one tip",
            "Two arms share the load of the suspended span.",
        ),
        "arm-load-left-out": Slip(
            "The arm's own load left out",
            "The uniform load acts along the arm too, as well as on the suspended span.",
        ),
        "hinges-ignored": Slip(
            "The main span taken as a simple span",
            "The moment is zero at the hinges, so the simple span is the length between them.",
        ),
        "flank-as-simple-span": Slip(
            "A flanking span taken as a simple span",
            "The girder is continuous over the pier, so the arm's moment acts on the flanking "
            "span.",
        ),
        "smaller-moment-compared": Slip(
            "The smaller moment compared",
            "Compare the sizes of the sagging and hogging moments. The larger one governs.",
        ),
    }
)


def finds(bridge: Bridge) -> dict[str, Any]:
    arm, suspended = bridge.main[:2], bridge.main[1:3]
    flanking = {
        "M_flank": {"moment": "AB", "at": bridge.flank / 2},
        "R_B": {"reaction": "B", "dof": "y"},
    }
    return {
        "V_hinge": {"shear": suspended, "at": 0},
        "M_span": {"moment": suspended, "at": "anywhere", "extreme": "max"},
        "M_root": {"moment": arm, "at": 0},
        "R_A": {"reaction": "A", "dof": "y"},
        **(flanking if bridge.flank else {}),
    }


def parts(bridge: Bridge, keys: Mapping[str, float], units: Units) -> dict[str, list[Part]]:
    root, left, right, far = tuple(bridge.main)
    w, arm, flank = bridge.load, bridge.arm, bridge.flank
    slips = _slips(bridge)

    def part(name: str, label: str, follows: str | None = None) -> Part:
        wrong = [(slip, values[name]) for slip, values in slips.items() if name in values]
        key = keys[name]
        if name.startswith("M"):
            scale = bridge.governing_moment
            return SLIPS.part(
                name, label, key, units.moment, scale, wrong, sign="sagging", follows=follows
            )
        sign = None if name == "V_hinge" else "up"  # The hinge's force is asked as a size.
        return SLIPS.part(
            name, label, key, units.force, keys["V_hinge"], wrong, sign=sign, follows=follows
        )

    hinge = part("V_hinge", f"Size of the force that the hinge at {left} passes, $V$")
    moments = [
        part("M_span", rf"Moment at the middle of {left}{right}, $M_\text{{span}}$"),
        part("M_root", f"Moment at {root}, $M_{root}$", f"-{arm}*V_hinge - {w * arm**2 / 2}"),
    ]
    end = f"{w * flank / 2} + M_root/{flank}" if flank else f"{w * arm} + V_hinge"
    reactions = [part("R_A", "Vertical reaction at A, $R_A$", end)]
    if flank:
        middle = f"{w * flank**2 / 8} + M_root/2"
        moments.append(part("M_flank", r"Moment at the middle of AB, $M_\text{flank}$", middle))
        pier = f"{w * (flank + arm)} + V_hinge - R_A"
        reactions.append(part("R_B", "Reaction at the pier B, $R_B$", pier))
    smaller, larger = sorted(abs(keys[name]) for name in ("M_span", "M_root"))
    wrong: list[Outcome] = [("smaller-moment-compared", bridge.saving(smaller))]
    saving = SLIPS.part(
        "saving",
        f"Percentage by which the largest moment from {root} to {far}, sagging or hogging, is "
        f"less than that in one simple span {root}{far} under the same load",
        bridge.saving(larger),
        "%",
        100,
        wrong,
        follows=f"100*(1 - max(abs(M_span), abs(M_root))/{bridge.simple_moment})",
    )
    return {"hinge force": [hinge], "moments": moments, "saving": [saving], "anchorage": reactions}


def _slips(bridge: Bridge) -> dict[str, dict[str, float]]:
    """What each mistake leads to, in the parts that it affects."""
    force, (tip, own) = bridge.hinge_force, bridge.root_terms
    on_arm = bridge.load * bridge.arm

    def outward(shear: float, root: float) -> dict[str, float]:
        """From the shear and the moment at the root of the arm."""
        if not bridge.flank:
            return {"M_root": root, "R_A": shear}
        end = sum(bridge.end_terms(force, root))
        pier = bridge.load * bridge.flank + shear - end
        return {"M_root": root, "M_flank": sum(bridge.flank_terms(root)), "R_A": end, "R_B": pier}

    simple = outward(force + on_arm, 0)
    del simple["M_root"]
    return {
        "suspended-reaction-left-out": outward(on_arm, own),
        "whole-span-on-tip": outward(2 * force + on_arm, 2 * tip + own) | {"V_hinge": 2 * force},
        "arm-load-left-out": outward(force, tip),
        "hinges-ignored": {"M_span": bridge.simple_moment},
        "flank-as-simple-span": simple,
    }
