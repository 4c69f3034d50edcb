"""Figures of a lettered beam: as given, with an influence line, and under a uniform load."""

from typing import Any

from grader_structures.drawing import Figure
from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.lettered_beams import Beam, Effect
from grader_structures.methods.uniform_loads import Cover

# The largest movement of a displaced shape, as a share of the beam's length.
_MOVEMENT = 0.085


def given(beam: Beam, *, dimensions: bool = True, **changes: Any) -> Figure:
    """The beam and its section. `changes` replace keys of its structure file."""
    figure = Figure(beam.structure() | changes, dimensions=dimensions)
    for section in beam.having("section"):
        figure.section(*beam.locate(section.x), section.name)
    return figure


def with_line(
    figure: Figure, beam: Beam, effect: Effect, line: InfluenceLine, **marks: Any
) -> Figure:
    unit = effect.ordinate_unit(beam.units)
    title = f"Influence line for the {effect.words}" + f" ({unit})" * bool(unit)
    return figure.graph(line.corners, title, **marks)


def influence_line(beam: Beam, effect: Effect, line: InfluenceLine) -> str:
    return _with_every_ordinate(given(beam), beam, effect, line)


def loaded(beam: Beam, effect: Effect, line: InfluenceLine, cover: Cover, udl: float) -> str | None:
    """The uniform load in place, over the area that it picks out."""
    if not cover:
        return None
    figure = given(beam, dimensions=False)
    for start, end in cover:
        figure.patch(start, end, udl)
    ends = [x for stretch in cover for x in stretch]
    return with_line(figure, beam, effect, line, shade=cover, ordinates=ends).svg()


def displaced(beam: Beam, effect: Effect, line: InfluenceLine) -> str:
    """The released beam's displaced shape, with a dot at each hinge, over its influence line."""
    gain = _MOVEMENT * (beam.end - beam.start) / max(abs(y) for _, y in line.corners)
    supports = beam.structure()["supports"]
    if effect.quantity == "reaction" and supports[effect.point] != "fixed":
        del supports[effect.point]
    figure = given(beam, dimensions=False, supports=supports)
    figure.line([(x, gain * y) for x, y in line.corners], dashed=False, accent=True)
    hinges = [hinge.x for hinge in beam.having("hinge")]
    hinges += [beam.x(effect.point)] * (effect.quantity == "moment")
    for x, y in line.corners:
        if x in hinges and y:
            figure.mark((x, gain * y))
    return _with_every_ordinate(figure, beam, effect, line)


def _with_every_ordinate(figure: Figure, beam: Beam, effect: Effect, line: InfluenceLine) -> str:
    places = [point.x for point in beam.points]
    return with_line(figure, beam, effect, line, ordinates=places, peaks=False).svg()
