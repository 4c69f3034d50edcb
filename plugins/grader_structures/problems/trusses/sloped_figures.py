"""The figure of a truss with a sloping chord and its train, and the same in words."""

from grader_structures.drawing import Figure, Vehicle
from grader_structures.mechanics import Direction
from grader_structures.methods.influence.moving.seeking import GOING
from grader_structures.methods.notation import Units, listed
from grader_structures.numerals import numeral, with_unit
from grader_structures.problems.trusses.sloped_sections import SlopedSection


def question(section: SlopedSection, train: Vehicle, units: Units) -> str:
    truss = section.truss
    posts = (bar for bar in truss.bars if truss.kind(bar) == "vertical")
    heights = {bar: numeral(truss.joints[truss.bars[bar][0]].y) for bar in posts}
    figure = Figure(
        truss.structure(units), highlight=[section.bar], notes=heights, dimensions=False
    )
    figure.deck().dimension([truss.joints[joint].x for joint in truss.deck])
    return figure.vehicle(train, numbered=True).svg()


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


def describe_train(train: Vehicle, travel: Direction, units: Units) -> str:
    words = (
        f"A train crosses {GOING[travel]} only, with wheel 1 leading. From wheel 1 back, the wheel "
        f"loads on this truss are {listed(map(numeral, train.wheels))} {units.force}, and the gaps "
        f"are {listed(map(numeral, train.gaps))} {units.length}."
    )
    if train.udl:
        words += (
            f" A uniform load of {with_unit(train.udl, units.intensity)} starts "
            f"{with_unit(train.udl_gap, units.length)} behind the last wheel, and has no end."
        )
    return words
