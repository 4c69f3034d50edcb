"""The worked solution: a hand method's steps if one applies, then the solver's diagrams."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, assert_never

from grader import NumberPart, Step
from grader_structures.mechanics import Analysis, Result, Structure, Zero, parse
from grader_structures.methods.naming import escaped, member_name
from grader_structures.methods.notation import display, paragraphs, table, tex
from grader_structures.numerals import with_unit
from grader_structures.problem_file import by_hand, inclined, stiffness
from grader_structures.problem_file.template import SolvedVariant
from grader_structures.report import moving, standing
from grader_structures.report.blocks import Chapter, Paragraph, Picture, Table
from grader_structures.report.wording import value_of

MOST_INFLUENCE_LINES = 16

_NAMING_A_MEMBER = ("member", "axial", "shear", "moment", "deflection", "slope", "end_moment")


def steps(instance: SolvedVariant, parts: Sequence[NumberPart]) -> tuple[Step, ...]:
    analysis = _with_members_named_by_ends(instance)
    structure, chapters = analysis.structure, []
    finds = structure.effects.values()
    zeros = any(isinstance(find, Zero) for find in structure.finds.values())
    if structure.loads and (any(f.with_loads or f.is_standing for f in finds) or zeros):
        chapters += [standing.reactions(structure, analysis)]
        chapters += [standing.member_forces(structure, analysis)]
        if stiffness.asks_movement(structure):
            chapters.append(standing.deflection(structure, analysis))
    chapters.append(standing.collapse(structure, analysis))
    on_deck = [(n, f) for n, f in structure.effects.items() if not f.is_standing]
    drawn = replace(structure, finds=dict(on_deck[:MOST_INFLUENCE_LINES]))
    chapters.append(moving.influence_lines(drawn, analysis, instance.results))
    shown = [step for chapter in chapters for step in _steps_of(chapter, instance.results)]
    return (*_resolving(structure), *by_hand.steps(instance.analysis), *shown, _answers(parts))


def _resolving(structure: Structure) -> Iterator[Step]:
    lines = [
        display(
            rf"{tex(force.size)} \{function} {tex(force.degrees)}^\circ",
            rf"{tex(abs(component), structure.units.force)} \text{{ {way}}}",
        )
        for force in inclined.forces(structure)
        for function, component, way in (
            ("cos", force.load.fx, "horizontally"),
            ("sin", force.load.fy, "vertically"),
        )
    ]
    if lines:
        yield Step(title="Resolve each inclined force", text=paragraphs(*lines))


def _with_members_named_by_ends(instance: SolvedVariant) -> Analysis:
    """The analysis with members renamed, because the question never shows the file's names."""
    names = {name: member_name(member) for name, member in instance.structure.members.items()}
    called = set(names.values())
    if called == names.keys() or len(called) < len(names) or max(map(len, called)) > 100:
        return instance.analysis

    def renamed(entry: Mapping[str, Any]) -> dict[str, Any]:
        return {key: names[v] if key in _NAMING_A_MEMBER else v for key, v in entry.items()}

    file = instance.mapping
    changed = {
        "members": {names[name]: entry for name, entry in file["members"].items()},
        "loads": [renamed(load) for load in file.get("loads", ())],
        "find": {name: renamed(find) for name, find in file["find"].items()},
    }
    return Analysis(parse(file | changed))


def _steps_of(chapter: Chapter, results: Mapping[str, Result]) -> Iterator[Step]:
    """A step for each of its pictures, with the tables and remarks that follow."""
    texts: list[str] = []
    title, figure = chapter.heading, None
    for block in chapter.blocks:
        match block:
            case Picture():
                if figure:
                    yield Step(title=title, text=paragraphs(*texts), figure=figure)
                    texts = []
                caption, figure = block.caption, block.svg
                for name, result in results.items():
                    caption = caption.removeprefix(f"{name} = {value_of(result)}. ")
                if chapter.heading == "Member forces":
                    title = f"{caption.partition(' (')[0]} diagram"
                texts.append(escaped(caption))
            case Table():
                rows = ([escaped(cell) for cell in row] for row in block.rows)
                texts.append(table([escaped(cell) for cell in block.head], rows))
            case Paragraph():
                texts.append(escaped(block.text))
            case _:
                assert_never(block)
    if texts:
        yield Step(title=title, text=paragraphs(*texts), figure=figure)


def _answers(parts: Sequence[NumberPart]) -> Step:
    values = (with_unit(p.key, p.unit.replace("*", "·"), scale=p.scale) for p in parts)
    lines = (f"- {part.label}: **{value}**" for part, value in zip(parts, values, strict=True))
    return Step(title="Answers", text="\n".join(lines))
