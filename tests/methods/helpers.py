"""Working a structure file by a method, and holding all of it to the solver."""

from grader_structures.conventions import Conventions
from grader_structures.mechanics import Analysis, StructureError, parse
from grader_structures.methods import naming
from grader_structures.methods.catalogue import all_mistakes, work
from grader_structures.methods.working import Asked, UnsuitedError, results_in
from grader_structures.questions.keys import Keys


def worked(file, method=None, conventions=None, **asked):
    """The working. Every result agrees with the solver, and every answer is shown in a step."""
    conventions = conventions or Conventions()
    analysis = Analysis(naming.in_course_sense(parse(file), conventions))
    structure = analysis.structure
    wanted = Asked(structure.finds, conventions, naming.sections(structure), **asked)
    working = work(structure, wanted, method, analysis)
    Keys(working, analysis).check()
    shown = {r for step in working.steps for block in step.blocks for r in results_in(block)}
    declared = {each.name for each in all_mistakes()}
    for name, result in working.answers.items():
        assert result.find is not None, name
        assert result in shown or name in working.missing, name
        assert {each.name for each in result.wrong} <= declared, name
    size = max((abs(each.value) for each in working.results.values()), default=0.0)
    assert all(abs(each.value) <= 1e-7 * size for each in working.relations)
    return working


def each_worked(files, method=None, conventions=None, **asked):
    """Each file that is stable and that the method suits, with its working."""
    for file in files:
        try:
            Analysis(parse(file)).results()
        except StructureError:
            continue
        try:
            yield file, worked(file, method, conventions, **asked)
        except UnsuitedError:
            continue


def values(working):
    return {name: result.value for name, result in working.answers.items()}
