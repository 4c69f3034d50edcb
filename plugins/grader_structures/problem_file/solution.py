"""The worked solution: a hand method's steps if one applies, then the solver's diagrams."""

from collections.abc import Iterator, Sequence

from grader import NumberPart, Step
from grader_structures.methods.notation import paragraphs, table
from grader_structures.numerals import with_unit
from grader_structures.problem_file import stiffness
from grader_structures.problem_file.naming import escaped
from grader_structures.problem_file.template import Instance
from grader_structures.report import moving, standing
from grader_structures.report.blocks import Chapter, Picture, Table


def steps(instance: Instance, parts: Sequence[NumberPart]) -> tuple[Step, ...]:
    structure, analysis = instance.structure, instance.analysis
    finds = structure.finds.values()
    chapters = []
    if any(f.with_loads or (not f.under and f.unit_load_at is None) for f in finds):
        chapters += [standing.reactions(structure, analysis)]
        chapters += [standing.member_forces(structure, analysis)]
        if stiffness.asks_movement(structure):
            chapters.append(standing.deflection(structure, analysis))
    chapters.append(moving.influence_lines(structure, analysis, instance.results))
    shown = [step for chapter in chapters for step in _steps_of(chapter)]
    return (*shown, _answers(parts))


def _steps_of(chapter: Chapter) -> Iterator[Step]:
    texts: list[str] = []
    figure = None
    for block in chapter.blocks:
        if isinstance(block, Picture):
            if figure:
                yield Step(title=chapter.heading, text=paragraphs(*texts), figure=figure)
                texts = []
            texts.append(escaped(block.caption))
            figure = block.svg
        elif isinstance(block, Table):
            rows = ([escaped(cell) for cell in row] for row in block.rows)
            texts.append(table([escaped(cell) for cell in block.head], rows))
        else:
            texts.append(escaped(block.text))
    if texts:
        yield Step(title=chapter.heading, text=paragraphs(*texts), figure=figure)


def _answers(parts: Sequence[NumberPart]) -> Step:
    lines = (
        f"- {part.label}: **{with_unit(part.key, part.unit.replace('*', '·'), scale=part.scale)}**"
        for part in parts
    )
    return Step(title="Answers", text="\n".join(lines))
