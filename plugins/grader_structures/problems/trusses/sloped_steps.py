"""The figure of a truss with a sloping chord, the same in words, and its worked solution."""

from collections.abc import Iterator

from grader import Step
from grader_structures.drawing import Figure, Symbol, Vehicle
from grader_structures.methods import criterion_steps
from grader_structures.methods.criterion_steps import GOING
from grader_structures.methods.notation import Units, listed, paragraphs
from grader_structures.methods.wheel_criterion import Placing, Train, Way, trials
from grader_structures.numerals import numeral, with_unit
from grader_structures.problems.trusses import sections, sloped_sections, truss_figures
from grader_structures.problems.trusses.sloped_sections import SlopedSection
from grader_structures.problems.trusses.trusses import tex_name


def question(section: SlopedSection, train: Train, travel: Way, units: Units) -> str:
    truss = section.truss
    posts = (bar for bar in truss.bars if truss.kind(bar) == "vertical")
    heights = {bar: numeral(truss.joints[truss.bars[bar][0]].y) for bar in posts}
    figure = Figure(
        truss.structure(units), highlight=[section.bar], notes=heights, dimensions=False
    )
    figure.deck().dimension([truss.joints[joint].x for joint in truss.deck])
    loads = [wheel.load for wheel in train.wheels]
    vehicle = Vehicle(loads, train.gaps, train.udl, train.udl_gap, travel=travel)
    return figure.vehicle(vehicle, numbered=True).svg()


def describe(section: SlopedSection, units: Units) -> str:
    truss = section.truss
    tops = {joint: point.y for joint, point in truss.joints.items() if joint[0] == "U"}
    web = (bar for bar in truss.bars if bar.count("U") == 1)
    diagonals = sorted((bar for bar in web if truss.kind(bar) == "diagonal"), key=truss.middle)
    return (
        f"A pin-jointed truss spans {with_unit(truss.span, units.length)} from a pin at L0, on the "
        f"left, to a roller at {truss.roller}. Its level bottom chord carries the deck, in "
        f"{len(truss.deck) - 1} panels of {with_unit(truss.joints['L1'].x, units.length)}. A "
        "vertical joins each inner bottom joint to the top joint of the same number. The top "
        f"chord runs straight from each to the next of {listed(tops)}, whose heights are "
        f"{listed(map(numeral, tops.values()))} {units.length}. The diagonals are "
        f"{listed(diagonals)}. Member {section.bar} is highlighted."
    )


def describe_train(train: Train, travel: Way, units: Units) -> str:
    loads = listed(numeral(wheel.load) for wheel in train.wheels)
    return (
        f"A train crosses {GOING[travel]} only, with wheel 1 leading. From wheel 1 back, the wheel "
        f"loads on this truss are {loads} {units.force}, and the gaps are "
        f"{listed(map(numeral, train.gaps))} {units.length}."
    ) + (
        f" A uniform load of {with_unit(train.udl, units.intensity)} starts "
        f"{with_unit(train.udl_gap, units.length)} behind the last wheel, and has no end."
    ) * bool(train.udl)


def meeting_point(section: SlopedSection, units: Units) -> Iterator[Step]:
    yield Step(
        title="Cut a section",
        text=sections.explain_cut(section),
        figure=truss_figures.cut(section, units),
    )
    yield Step(
        title="Find where the chords meet",
        text=sloped_sections.explain_meeting(section, units),
        figure=_free_body(section, units),
    )


def ordinates(section: SlopedSection, units: Units) -> Step:
    return Step(
        title="Find the ordinates",
        text=sloped_sections.explain_ordinates(section),
        figure=truss_figures.influence_line(section, units),
    )


def extreme(section: SlopedSection, best: Placing, units: Units) -> Step:
    words, symbol = ("tension", "max") if best.sign > 0 else ("compression", "min")
    joint = max(section.panel, key=lambda joint: best.sign * section.ordinate(joint))
    peak, tried = f"${tex_name(joint)}$", trials(best.line, best.train, best.sign, best.travel)
    verdict = f"Wheel {best.number} is critical. Put it at {peak}."
    if best.corner != section.truss.joints[joint].x:
        verdict = f"The train does more in this position, with no wheel at {peak}."
    return Step(
        title=f"Place the train for the largest {words}",
        text=paragraphs(
            criterion_steps.explain_rule(best, peak, units),
            criterion_steps.criterion_table(tried, f"$F$ ({units.force})"),
            verdict,
            criterion_steps.explain_effect(
                best, rf"F_\text{{{symbol}}}", units.force, "$L_0$", units
            ),
        ),
        figure=_placed(section, best, units),
    )


def _free_body(section: SlopedSection, units: Units) -> str:
    figure, meeting = truss_figures.left_part(section, units), (-section.reach, 0.0)
    figure.line([section.top_chord[0], meeting, "L0"]).mark(meeting, Symbol("O"))
    reach = Symbol("a", after=f" = {with_unit(section.reach, units.length)}")
    return figure.dimension([-section.reach, 0], [reach]).svg()


def _placed(section: SlopedSection, at: Placing, units: Units) -> str:
    """The deck alone, with the wheels that are on it, over the influence line."""
    truss = section.truss
    chord = [bar for bar in truss.bars if "U" not in bar]
    figure = Figure(truss.structure(units), only=chord, dimensions=False, names=False)
    pairs = zip(at.places, at.train.wheels, strict=True)
    on_span = [(x, wheel) for x, wheel in pairs if 0 <= x <= truss.span]
    critical = next((i for i, (_, wheel) in enumerate(on_span) if wheel == at.wheel), None)
    figure.wheels([(x, wheel.load) for x, wheel in on_span], critical=critical, gaps=False)
    for joint in section.panel:
        figure.label(joint, Symbol(joint[0], joint[1:]), side="below")
    cover = [at.covered] if at.covered else []
    for start, end in cover:
        figure.patch(start, end, at.train.udl)
    return figure.graph(at.line.corners, "Influence line, tension positive", shade=cover).svg()
