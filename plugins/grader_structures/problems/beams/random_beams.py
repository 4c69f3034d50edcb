"""Determinate beams for questions: the instructor's options, and drawing a fair one."""

from collections.abc import Sequence
from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw
from grader_structures.methods.notation import UnitSystem
from grader_structures.problems.beams.beam_areas import Stretch, ordinates, peak, walk
from grader_structures.problems.beams.beam_statics import Cut, equations, reactions_of
from grader_structures.problems.beams.loaded_beams import Beam, Load, LoadKind, Support
from grader_structures.problems.beams.wording import printed_numbers
from grader_structures.problems.common import TypeOptions, are_unseen, is_robust

Arrangement = Literal["simple", "overhanging", "cantilever", "hinged"]
Loading = Literal["point", "uniform", "triangular", "couple"]

_SPREAD = ("uniform", "triangular")
# From, to and step.
_SIZES: dict[UnitSystem, dict[Loading, tuple[float, float, float]]] = {
    "SI": {
        "point": (15, 90, 5),
        "uniform": (6, 30, 2),
        "triangular": (12, 45, 3),
        "couple": (30, 120, 10),
    },
    "US": {
        "point": (4, 20, 1),
        "uniform": (0.8, 3, 0.2),
        "triangular": (1.2, 4.5, 0.3),
        "couple": (20, 80, 5),
    },
}
_LEAST_SHARE = 0.05
_CLEAR_LEAD = 0.9


class BeamOptions(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        ("simple", "overhanging", "cantilever"),
        title="Arrangements",
        description="Each student gets one. A hinged beam has three reactions, and the others two.",
    )
    loads: tuple[Loading, ...] = Field(
        get_args(Loading),
        title="Loads",
        description="A beam gets as many different kinds as its number of loads allows.",
    )
    fewest_loads: int = Field(
        3, ge=2, le=4, title="Fewest loads", description="The fewest loads on one beam."
    )
    most_loads: int = Field(
        3, ge=2, le=4, title="Most loads", description="The most loads on one beam."
    )

    @model_validator(mode="after")
    def _loads_fit(self) -> Self:
        if len(_in_turn(sorted(set(self.loads)), self.most_loads)) < self.most_loads:
            raise ValueError(
                "a beam has room for one couple and two spread loads: "
                "tick more kinds of load, or ask for fewer loads"
            )
        return self

    def draw_loadings(self, draw: Draw, arrangement: Arrangement) -> list[Loading]:
        """The kinds of one beam's loads. None comes twice until each has come once."""
        kinds = draw.sample(sorted(set(self.loads)), len(set(self.loads)))
        loadings = _in_turn(kinds, draw.integer(self.fewest_loads, self.most_loads))
        if arrangement in ("cantilever", "overhanging") and sorted(loadings) == ["couple", "point"]:
            # A lone force at the tip would equal a wall's reaction, or lift a beam off its support.
            return ["point", "point"]
        return loadings


def spacing(units: UnitSystem, arrangement: Arrangement) -> float:
    """Every place on a beam is a multiple of this, which leaves room for each label."""
    if units == "SI":
        return 0.5 if arrangement == "cantilever" else 1.0
    return 2.0 if arrangement == "cantilever" else 3.0


def random_beam(
    draw: Draw, units: UnitSystem, arrangement: Arrangement, loadings: Sequence[Loading]
) -> Beam:
    """Spread loads never overlap. A load for which no room is left is missing from the beam."""
    cells, held, hinge = _layout(draw, arrangement)
    step, nodes = spacing(units, arrangement), {*held, hinge}
    loads: list[Load] = []
    covered: set[int] = set()
    spots = [i for i in range(1, cells) if i not in nodes]
    bare_tips = [i for i in (0, cells) if i not in nodes]
    for loading in sorted(loadings, key=(*_SPREAD, "point", "couple").index):
        size = draw.number(*_SIZES[units][loading])
        if loading in ("point", "couple"):
            if places := bare_tips or spots:
                places.remove(at := draw.choice(places))
                size *= draw.choice((1, -1)) if loading == "couple" else 1
                loads.append(Load(kind=loading, size=size, at=at * step))
            continue
        runs = _runs(cells, covered, nodes if loading == "triangular" else set())
        if len(bare_tips) > loadings.count("point"):
            runs = [run for run in runs if not set(run).isdisjoint(bare_tips)]
        if runs:
            start, end = draw.choice(runs)
            triangles: tuple[LoadKind, ...] = ("rising", "falling")
            kind = "uniform" if loading == "uniform" else draw.choice(triangles)
            loads.append(Load(kind=kind, size=size, at=start * step, to=end * step))
            covered |= {*range(start, end)}
            bare_tips = [i for i in bare_tips if i not in (start, end)]
            # Only a point load may stand on a spread load, and only on a uniform one.
            if loading == "triangular" or "couple" in loadings:
                spots = [i for i in spots if not start <= i <= end]
    beam = Beam(
        units=units,
        length=cells * step,
        supports=tuple(Support(kind=kind, at=at * step) for at, kind in held.items()),
        hinge=None if hinge is None else hinge * step,
        loads=tuple(sorted(loads, key=lambda load: load.at)),
    )
    return beam.mirrored() if arrangement != "simple" and draw.choice((True, False)) else beam


def fair_stretches(beam: Beam, count: int) -> list[Stretch] | None:
    """The beam's diagrams, if it has all its loads and its reactions and peak are fair to ask."""
    ends = {x for load in beam.loads for x in (load.at, load.end)}
    ends |= {support.at for support in beam.supports}
    if len(beam.loads) < count or not {0, beam.length} <= ends:
        return None
    found, total = reactions_of(beam), sum(load.force for load in beam.loads)
    if not (
        all(value > _LEAST_SHARE * total for name, value in found.items() if name[0] == "R")
        and all(is_robust(equation.known.values(found)) for equation in equations(beam))
    ):
        return None
    top = peak(stretches := walk(beam, found))
    opposed = max(-each.moment / top.moment for each in ordinates(stretches))
    start = Cut(beam, top.stretch.start)
    terms = [*start.moment.values(found), top.moment - top.stretch.first_moment]
    fair = (
        opposed < _CLEAR_LEAD
        and is_robust(terms)
        and all(abs(v) > _LEAST_SHARE * abs(top.moment) for n, v in found.items() if n[0] == "M")
        and are_unseen([*found.values(), top.moment], printed_numbers(beam))
    )
    return stretches if fair else None


def _in_turn(kinds: Sequence[Loading], count: int) -> list[Loading]:
    """Up to `count` loads. A beam has room for only one couple and two spread loads."""
    loadings: list[Loading] = []
    for kind in [*kinds] * count:
        spread = sum(each in _SPREAD for each in loadings)
        if not (spread == 2 if kind in _SPREAD else kind == "couple" and kind in loadings):
            loadings.append(kind)
    return loadings[:count]


def _layout(
    draw: Draw, arrangement: Arrangement
) -> tuple[int, dict[int, Literal["pin", "roller", "fixed"]], int | None]:
    """The length, the supports and the hinge, in multiples of the spacing."""
    if arrangement == "cantilever":
        return draw.integer(6, 9), {0: "fixed"}, None
    if arrangement == "simple":
        cells = draw.integer(6, 11)
        return cells, {0: "pin", cells: "roller"}, None
    if arrangement == "overhanging":
        left, span, right = draw.choice((0, 0, 2)), draw.integer(5, 7), draw.integer(2, 3)
        return left + span + right, {left: "pin", left + span: "roller"}, None
    if draw.choice((True, False)):
        hinge, hung = draw.integer(3, 5), draw.integer(4, 6)
        return hinge + hung, {0: "fixed", hinge + hung: "roller"}, hinge
    span, arm, hung = draw.integer(5, 6), draw.integer(1, 2), draw.integer(3, 4)
    cells = span + arm + hung
    return cells, {0: "pin", span: "roller", cells: "roller"}, span + arm


def _runs(cells: int, covered: set[int], barriers: set[int | None]) -> list[tuple[int, int]]:
    """The places for a spread load."""
    return [
        (start, end)
        for start in range(cells)
        for end in range(start + 2, cells + 1)
        if covered.isdisjoint(range(start, end)) and barriers.isdisjoint(range(start + 1, end))
    ]
