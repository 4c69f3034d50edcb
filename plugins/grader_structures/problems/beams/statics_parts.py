"""The parts of a question on a determinate beam, their mistakes and their follow-through."""

from collections.abc import Iterator, Mapping
from typing import Any

from grader import NumberPart
from grader_structures.methods.beam_areas import Ordinate, Stretch, ordinates, peak, walk
from grader_structures.methods.beam_statics import (
    Cut,
    Reduction,
    equations,
    reactions_of,
    resultant,
)
from grader_structures.methods.loaded_beams import Beam, Load
from grader_structures.methods.notation import UNITS
from grader_structures.problems.common import Outcome, Slip, Slips

STATICS_SLIPS = {
    "resultant-at-wrong-point": Slip(
        "Resultant at the wrong point",
        "Check where each spread load's resultant acts: at the middle of a uniform load, and a "
        "third of the way from the heavy end of a triangular one.",
    ),
    "triangle-not-halved": Slip(
        "Triangular load not halved",
        "A triangular load amounts to half its greatest intensity times its length.",
    ),
    "couple-sign": Slip(
        "Couple with the wrong sign",
        "Check which way the couple turns, against the sense that you took as positive.",
    ),
    "reactions-swapped": Slip(
        "Reactions swapped",
        "You seem to have swapped the reactions. Moments about one support give the reaction at "
        "the other.",
    ),
    "wrong-peak": Slip(
        "Another moment taken for the peak",
        "The diagram has this value, but a larger one elsewhere. Compare sagging and hogging "
        "moments, on both sides of any couple and wherever the shear passes through zero.",
    ),
}


def wrong_reductions(beam: Beam) -> Iterator[tuple[str, Reduction]]:
    def placed(kinds: tuple[str, ...], share: float) -> Reduction:
        """Resultants put that share of the way along from the heavy end."""

        def reduce(load: Load) -> Load:
            if load.kind not in kinds:
                return resultant(load)
            run = load.extent * (1 - share if load.kind == "rising" else share)
            return Load(kind="point", size=load.force, at=load.at + run)

        return reduce

    def scaled(kinds: tuple[str, ...], times: float) -> Reduction:
        return lambda load: resultant(
            load.model_copy(update={"size": times * load.size}) if load.kind in kinds else load
        )

    triangles, present = ("rising", "falling"), {load.kind for load in beam.loads}
    if present.intersection(triangles):
        yield "resultant-at-wrong-point", placed(triangles, 2 / 3)
        yield "resultant-at-wrong-point", placed(triangles, 1 / 2)
        yield "triangle-not-halved", scaled(triangles, 2)
    if "uniform" in present:
        yield "resultant-at-wrong-point", placed(("uniform",), 0)
        yield "resultant-at-wrong-point", placed(("uniform",), 1)
    if "couple" in present:
        yield "couple-sign", scaled(("couple",), -1)


def statics_finds(beam: Beam, top: Ordinate) -> dict[str, Any]:
    """The entries of `find` for the reactions and the peak moment."""
    names = (equation.unknown for equation in equations(beam))
    member, _ = beam.locate(top.stretch.end)
    extreme = "max" if top.moment > 0 else "min"
    return {
        **{name: {"reaction": name[-1], "dof": "y" if name[0] == "R" else "rz"} for name in names},
        "M_peak": {"moment": member, "at": "anywhere", "extreme": extreme},
    }


def reaction_parts(slips: Slips, beam: Beam, keys: Mapping[str, float]) -> list[NumberPart]:
    units, total = UNITS[beam.units], sum(load.force for load in beam.loads)
    wrong = [(slip, reactions_of(beam, way)) for slip, way in wrong_reductions(beam)]
    if [support.kind == "fixed" for support in beam.supports] == [False, False]:
        wrong.append(("reactions-swapped", {"R_A": keys["R_B"], "R_B": keys["R_A"]}))
    parts = []
    for equation in equations(beam):
        name, known = equation.unknown, equation.known
        is_force = name[0] == "R"
        parts.append(
            slips.part(
                name,
                f"Reaction ${name}$" if is_force else f"Reaction moment ${name}$",
                keys[name],
                units.force if is_force else units.moment,
                total if is_force else abs(keys["M_peak"]),
                [(slip, found[name]) for slip, found in wrong],
                sign="up" if is_force else "anticlockwise",
                follows=f"{known.formula}/({-equation.weight:.12g})" if known.names else None,
            )
        )
    return parts


def peak_part(
    slips: Slips, beam: Beam, keys: Mapping[str, float], outcomes: list[Outcome]
) -> NumberPart:
    stretches = walk(beam, reactions_of(beam))
    return slips.part(
        "M_peak",
        r"Peak moment $M_{\text{peak}}$",
        keys["M_peak"],
        UNITS[beam.units].moment,
        abs(keys["M_peak"]),
        [*outcomes, *_lesser_peaks(stretches)],
        sign="sagging",
        follows=_peak_formula(beam, peak(stretches)),
    )


def _lesser_peaks(stretches: list[Stretch]) -> list[Outcome]:
    """The peak of the other sign, and the largest moment at a point or at zero shear alone."""
    every = list(ordinates(stretches))
    moments = [each.moment for each in every]
    found = [min(moments), max(moments)]
    for inside in (True, False):
        found.append(max((o.moment for o in every if o.is_inside == inside), key=abs, default=0))
    return [("wrong-peak", moment) for moment in found if moment]


def _peak_formula(beam: Beam, top: Ordinate) -> str | None:
    if not top.is_inside:
        moment = Cut(beam, top.x, "left" if top.run else "right").moment
        if moment.names:
            return moment.formula
        # On a cantilever, the only moment that a peak can be read from is the wall's.
        wall = beam.supports[0]
        is_at_wall = wall.kind == "fixed" and len(beam.supports) == 1 and wall.at == top.x
        return ("M_A" if wall.at else "-M_A") if is_at_wall else None
    cut, stretch = Cut(beam, top.stretch.start), top.stretch
    shear, w, k = cut.shear.formula, f"{stretch.intensities[0]:.12g}", f"({stretch.gradient:.12g})"
    # The place of zero shear moves with the student's reactions.
    run = f"(2*{shear}/({w} + sqrt({w}^2 + 2*{k}*{shear})))"
    return f"{cut.moment.formula} + {shear}*{run} - {w}*{run}^2/2 - {k}*{run}^3/6"
