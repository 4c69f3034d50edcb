"""The worked solution that a student reads."""

from dataclasses import replace

import grader
from grader_structures.mechanics import Structure
from grader_structures.methods import writing
from grader_structures.methods.expressions import Expression, Operation, Result
from grader_structures.methods.notation import paragraphs, table
from grader_structures.methods.working import Block, Cell, Equation, Table, Working
from grader_structures.numerals import numeral
from grader_structures.questions.multiples import multiple_of


def steps(working: Working) -> list[grader.Step]:
    return [
        grader.Step(
            title=step.title,
            text=paragraphs(*(_text(block, working.structure) for block in step.blocks)),
            figure=step.figure and step.figure.svg(),
            figure_first=step.figure_first,
        )
        for step in working.steps
    ]


def _text(block: Block, structure: Structure) -> str:
    match block:
        case Result():
            multiple = multiple_of(structure, block)
            return writing.worked(replace(block, unit=multiple.unit) if multiple else block)
        case Equation():
            return writing.equation(block)
        case Table(shown=False):
            return ""
        case Table():
            return table(block.header, ([*map(_cell, row)] for row in block.rows))
    return block


def _cell(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if not isinstance(cell, Expression):
        return numeral(cell)
    how = cell.how if isinstance(cell, Result) and not cell.brief else cell
    value = writing.value_of(cell)
    if isinstance(how, Operation) and (working := writing.numbers(how)).strip("{}()") != value:
        return f"${{{working}}} = {{{value}}}$"
    return numeral(cell.value)
