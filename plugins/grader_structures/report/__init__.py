"""One self-contained HTML page that shows a structure and everything the solver finds in it."""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from grader_structures.mechanics import Analysis, Structure
from grader_structures.report import moving, standing, summary

__all__ = ["report_html"]


def report_html(structure: Structure, title: str) -> str:
    """Raises `StructureError` if the structure cannot be solved."""
    analysis = Analysis(structure)
    results = analysis.results()
    chapters = [summary.givens(structure), summary.results(structure, results)]
    if structure.loads:
        chapters.append(standing.reactions(structure, analysis))
        chapters.append(standing.member_forces(structure, analysis))
        chapters.append(standing.deflection(structure, analysis))
    chapters.append(standing.collapse(structure, analysis))
    chapters.append(moving.influence_lines(structure, analysis, results))
    chapters.append(moving.envelopes(structure, analysis))
    here = files(__name__)
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(here.joinpath("page.html").read_text("utf-8")).render(
        title=title,
        style=here.joinpath("page.css").read_text("utf-8"),
        lead=summary.lead(analysis),
        chapters=[chapter for chapter in chapters if chapter.blocks],
    )
