"""The greatest moment under a train of wheels on a simple span, anywhere or beneath one wheel."""

from collections.abc import Iterator

from grader_structures.mechanics import Analysis, MemberEffect, Train
from grader_structures.methods import wheel_steps, wheel_trains
from grader_structures.problem_file.by_hand.influence import MOST_WHEELS
from grader_structures.problem_file.by_hand.working import Working, title, units_of
from grader_structures.report.wording import vehicle_of


def workings(analysis: Analysis) -> Iterator[Working]:
    structure, deck = analysis.structure, analysis.structure.deck
    if analysis.indeterminacy or deck is None or len(structure.members) > 1 or not all(deck.beams):
        return
    units, span = units_of(structure), deck.length
    for find in dict.fromkeys(structure.effects.values()):
        effect, load = find.effect, structure.moving[find.under[0]] if find.under else None
        if not (
            isinstance(effect, MemberEffect)
            and (effect.quantity, effect.at, find.extreme) == ("moment", None, "max")
            and len(find.under) == 1
            and not (find.with_loads and structure.loads)
            and isinstance(load, Train)
            and not load.udl
            and len(load.wheels) <= MOST_WHEELS
        ):
            continue
        train = wheel_trains.wheels_of(load.wheels, vehicle_of(load).gaps)
        if find.wheel:
            best = wheel_trains.peaks(span, train, train[find.wheel - 1])[0]
        else:
            best = wheel_trains.ranked_peaks(span, train)[0]
        # The method numbers wheels from the left, where the leading one is on a train going left.
        is_mirrored = "left" not in load.directions
        ends = deck.nodes[:: -1 if is_mirrored else 1]
        working = Working(values={find: best.moment})
        working.add(
            title(structure, find),
            "Let the train travel to the left, so that wheel 1 is on the left. The other direction "
            "gives the mirror image, with the same moment."
            + f" In this working A stands for {ends[0]}, and B for {ends[1]}."
            * (ends != ("A", "B")),
            wheel_steps.explain_resultant(train, units),
            "Midspan must lie halfway between the wheel and the resultant of those on the span."
            if find.wheel
            else wheel_steps.explain_trials(span, train, units),
            wheel_steps.explain_position(best, train, units),
            wheel_steps.explain_moment(best, r"M_\text{max}", units),
        )
        yield working
