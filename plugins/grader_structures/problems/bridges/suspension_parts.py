"""The parts of a question on a suspension bridge, and its mistakes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from grader import Part, SketchPart, Station
from grader_structures.methods.notation import Units
from grader_structures.methods.suspension import Bridge, Member
from grader_structures.methods.three_hinges import Effect, area_formula
from grader_structures.methods.uniform_loads import EXTREMES
from grader_structures.problems.common import Slip, Slips
from grader_structures.problems.trusses.trusses import tex_name

SLIPS = Slips(
    {
        "hanger-relief-left-out": Slip(
            "The hangers' relief left out",
            "You seem to have treated the truss as a simple span. The hangers pull up on it "
            "whenever there is a load.",
        ),
        "h-as-largest-tension": Slip(
            "H taken as the largest tension",
            "H is only the horizontal component of the tension. Where is the cable steepest?",
        ),
        "hanger-per-length": Slip(
            "A hanger's force given per unit length",
            "That is the pull on a unit length of the truss. Each hanger serves a whole panel.",
        ),
        "shear-as-bar-force": Slip(
            "The shear given as the diagonal's force",
            "The panel's shear is only the vertical component of the diagonal's force.",
        ),
        "whole-span-loaded": Slip(
            "The whole span loaded",
            "Load on a part where the influence line has the other sign reduces the force.",
        ),
    }
)


def finds(bridge: Bridge, member: Member, *, sketch: bool) -> dict[str, Any]:
    pull, bar = {"reaction": f"C{bridge.panels}", "dof": "x"}, {"axial": member.name}
    hanger, middle = {"axial": "C1U1"}, {"unit_load_at": bridge.span / 2}
    greatest = {"under": "lane", "extreme": "max"}
    joints = member.joints(bridge) | {f"L{n}": n for n in range(bridge.panels + 1) if sketch}
    return {
        "H_peak": pull | middle,
        "H_max": pull | greatest,
        "hanger_peak": hanger | middle,
        "hanger_max": hanger | greatest,
        **{name: bar | {"unit_load_at": n * bridge.panel} for name, n in joints.items()},
        "F_max": bar | greatest,
        "F_min": bar | greatest | {"extreme": "min"},
    }


def cable(bridge: Bridge, udl: float, keys: Mapping[str, float], units: Units) -> list[Part]:
    peak, pull = keys["H_peak"], keys["H_max"]
    return [
        SLIPS.part("H_peak", "Greatest ordinate of the influence line for $H$", peak, "", peak),
        SLIPS.part(
            "H_max",
            r"Greatest horizontal force in the cable, $H_\text{max}$",
            pull,
            units.force,
            pull,
            follows=f"{udl * bridge.span / 2}*H_peak",
        ),
        SLIPS.part(
            "T_max",
            r"Greatest tension anywhere in the cable, $T_\text{max}$, taking it as a smooth "
            "parabola",
            pull * bridge.secant,
            units.force,
            pull,
            [("h-as-largest-tension", pull)],
            sign="tension",
            follows=f"{bridge.secant}*H_max",
        ),
    ]


def hanger(bridge: Bridge, keys: Mapping[str, float], units: Units) -> list[Part]:
    def part(end: str, label: str, unit: str) -> Part:
        key = keys[f"hanger_{end}"]
        wrong = [("hanger-per-length", key / bridge.panel)]
        follows = f"{bridge.hanger_share}*H_{end}"
        return SLIPS.part(
            f"hanger_{end}", label, key, unit, key, wrong, sign="tension", follows=follows
        )

    return [
        part("peak", "Greatest ordinate of the influence line for one hanger", ""),
        part("max", "Greatest force in one hanger", units.force),
    ]


def ordinates(bridge: Bridge, member: Member, keys: Mapping[str, float]) -> list[Part]:
    effect, joints = member.effect(bridge), member.joints(bridge)
    parts: list[Part] = []
    for name, joint in joints.items():
        pair = effect.ordinates(joint * bridge.panel)
        simple, relief = effect.terms(*pair)
        parts.append(
            SLIPS.part(
                name,
                f"Ordinate for ${tex_name(member.name)}$ with the unit load at $L_{{{joint}}}$",
                keys[name],
                "",
                max(abs(keys[each]) for each in joints),
                [(slip, sum(e.terms(*pair))) for slip, e in _slips(bridge, member).items()],
                sign="tension",
                follows=f"{simple:.12g} + ({relief / bridge.peak:.12g})*H_peak",
            )
        )
    return parts


def sketch(bridge: Bridge, member: Member, keys: Mapping[str, float], units: Units) -> Part:
    """Every joint of the deck is a station, whether or not the line turns there."""
    return SketchPart(
        name="influence_line",
        label=f"Influence line for ${tex_name(member.name)}$",
        stations=tuple(
            Station(x=n * bridge.panel, label=f"L{n}", ordinate=round(keys[f"L{n}"], 9) + 0.0)
            for n in range(bridge.panels + 1)
        ),
        x_unit=units.length,
        sign="tension",
        points=2,
    )


def extremes(
    bridge: Bridge, member: Member, udl: float, keys: Mapping[str, float], units: Units
) -> list[Part]:
    line, names = member.effect(bridge).line, ["0", *member.joints(bridge), "0"]
    parts: list[Part] = []
    for extreme, sign in EXTREMES.items():
        wrong = [(slip, udl * e.line.area(sign)) for slip, e in _slips(bridge, member).items()]
        wrong = [outcome for outcome in wrong if outcome[1]]
        parts.append(
            SLIPS.part(
                f"F_{extreme}",
                f"Greatest {'tension' if sign > 0 else 'compression'} in ${tex_name(member.name)}$"
                rf", with its sign, $F_\text{{{extreme}}}$",
                keys[f"F_{extreme}"],
                units.force,
                max(keys["F_max"], -keys["F_min"]),
                [*wrong, ("whole-span-loaded", round(udl * line.net_area, 6) + 0.0)],
                sign="tension",
                follows=f"{udl}*({area_formula(line, names, sign)})",
            )
        )
    return parts


def _slips(bridge: Bridge, member: Member) -> dict[str, Effect]:
    effect = member.effect(bridge)
    slips = {"hanger-relief-left-out": replace(effect, of_horizontal=0)}
    if member.kind == "diagonal":
        shear = replace(effect, of_simple=1, of_horizontal=-member.relief(bridge))
        slips["shear-as-bar-force"] = shear
    return slips
