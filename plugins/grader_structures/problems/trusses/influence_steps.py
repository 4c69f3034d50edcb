"""The worked solution for a truss member's influence line: the hand method with its figures."""

from collections.abc import Iterator

from grader import Step
from grader_structures.methods import influence_areas
from grader_structures.methods.influence_areas import Loading
from grader_structures.methods.notation import Units
from grader_structures.problems.trusses import sections
from grader_structures.problems.trusses import truss_figures as figures
from grader_structures.problems.trusses.sections import Section


def ordinates(section: Section, units: Units) -> Iterator[Step]:
    yield Step(
        title="Cut a section",
        text=sections.explain_cut(section),
        figure=figures.cut(section, units),
    )
    yield Step(
        title="Balance the part that is kept",
        text=sections.explain_equilibrium(section, units),
        figure=figures.free_body(section, units),
    )
    yield Step(
        title="Find the ordinates",
        text=sections.explain_ordinates(section),
        figure=figures.influence_line(section, units),
    )


def dead_load(section: Section, loading: Loading, units: Units) -> Iterator[Step]:
    line = section.influence_line()
    yield Step(title="Find the areas", text=influence_areas.explain(line, "$L_0$", units))
    yield Step(title="Apply the dead load", text=loading.explain_dead(line, units))


def live_load(section: Section, loading: Loading, units: Units) -> Iterator[Step]:
    for sign, extreme in ((1, "maximum"), (-1, "minimum")):
        yield Step(
            title=f"Place the live load for the {extreme}",
            text=loading.explain_live(section.influence_line(), sign, units),
            figure=figures.live_load(section, loading, sign, units),
        )
