"""The parts of a question on sway, and the mistakes made in them."""

from collections.abc import Iterator, Mapping

from grader import Part
from grader_structures.methods import sway
from grader_structures.methods.notation import UNITS
from grader_structures.methods.portals import Portal
from grader_structures.problems.common import Slip, Slips
from grader_structures.problems.frames.symmetric_parts import SHARED_SLIPS, shared_misreadings

SLIPS = Slips(
    {
        "sway-left-out": Slip(
            "Sway left out",
            "This is the moment with the prop still in place. The real frame has no prop, so add "
            "the correction for its sway.",
        ),
        "correction-reversed": Slip(
            "Correction subtracted",
            "Check the direction of the sway. Taking the prop away is the same as applying its "
            "force in reverse.",
        ),
        "sway-not-distributed": Slip(
            "Sway moments not distributed",
            "You seem to have kept B and C clamped during the sway. They turn, so distribute the "
            "sway's fixed-end moments before you scale them.",
        ),
        "foot-moments-left-out": Slip(
            "Column shears from the top moments alone",
            "A column's shear depends on the moments at both its ends, and these feet are fixed.",
        ),
        "sideways-load-left-out": Slip(
            "Sideways load left out of the holding force",
            "You seem to have used the columns' end moments alone. The prop also resists the "
            "sideways load.",
        ),
        "a-and-b-swapped": Slip(
            "a and b swapped",
            "Check a and b in the fixed-end moments of the beam's point load. The end nearer the "
            "load takes the larger moment.",
        ),
    }
    | SHARED_SLIPS
)


def parts_of(portal: Portal, keys: Mapping[str, float]) -> dict[str, list[Part]]:
    """`keys` holds the solver's `held_` and `M_` of every end, and the prop's force `R`."""
    units, height = UNITS[portal.units], portal.column.length
    ends = list(sway.column_moments(sway.held_frame(portal).clamped))
    keys = {**keys, **{f"sway_{end}": keys[f"M_{end}"] - keys[f"held_{end}"] for end in ends}}
    scale = max(abs(keys[f"{symbol}_{end}"]) for symbol in ("held", "M") for end in ends)
    per_force = sway.sway_moments(portal, 1.0, sway.trial_frame(portal).moments())
    wrong = list(_workings(portal))

    def part(name: str, label: str, follows: str | None = None) -> Part:
        unit, size = (units.force, abs(keys[name])) if name == "R" else (units.moment, scale)
        outcomes = [(slip, working[name]) for slip, working in wrong if name in working]
        sign = "right" if name == "R" else "clockwise"
        return SLIPS.part(name, label, keys[name], unit, size, outcomes, sign=sign, follows=follows)

    def left(end: str) -> str:
        """The two columns sway alike."""
        return end if "A" in end else end.translate(sway.MIRROR)

    total = " + ".join(f"held_{end}" for end in ends)
    holding = f"-({total})/{height:.10g} - {sway.side_load(portal):.10g}"
    return {
        "no-sway moments": [part(f"held_{end}", f"No-sway moment $M_{{{end}}}$") for end in ends],
        "holding force": [part("R", "Holding force $R$", holding)],
        "correction": [
            part(f"sway_{end}", f"Correction to $M_{{{end}}}$", f"{per_force[end]:.10g}*R")
            for end in ends
            if end == left(end)
        ],
        "final moments": [
            part(f"M_{end}", f"Final moment $M_{{{end}}}$", f"held_{end} + sway_{left(end)}")
            for end in ends
        ],
    }


def _workings(portal: Portal) -> Iterator[tuple[str, dict[str, float]]]:
    """Each mistake, with the answers that it gives."""
    frame, trial = sway.held_frame(portal), sway.trial_frame(portal)
    held, tried = frame.moments(), trial.moments()
    holding = sway.holding_force(portal, held)

    def answers(
        held: Mapping[str, float], tried: Mapping[str, float], force: float | None = None
    ) -> dict[str, float]:
        force = sway.holding_force(portal, held) if force is None else force
        working = {"R": force}
        for end, added in sway.sway_moments(portal, force, tried).items():
            working |= {
                f"held_{end}": held[end],
                f"sway_{end}": added,
                f"M_{end}": held[end] + added,
            }
        return working

    for slip, force in (("sway-left-out", 0.0), ("correction-reversed", -holding)):
        finals = answers(held, tried, force).items()
        yield slip, {name: moment for name, moment in finals if name.startswith("M_")}
    yield "sway-not-distributed", answers(held, trial.clamped)
    tops = {end: moment for end, moment in held.items() if end[0] in "BC"}
    yield "foot-moments-left-out", answers(held, tried, sway.holding_force(portal, tops))
    yield "sideways-load-left-out", answers(held, tried, sway.column_shear(portal, held))
    swapped = portal.model_copy(update={"beam": portal.beam.mirrored()})
    yield "a-and-b-swapped", answers(sway.held_frame(swapped).moments(), tried)
    pairs = zip(shared_misreadings(frame), shared_misreadings(trial), strict=True)
    for (slip, loaded), (_, swayed) in pairs:
        yield slip, answers(loaded.totals(), swayed.totals())
