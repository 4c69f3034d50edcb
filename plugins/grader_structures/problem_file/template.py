"""A problem file, read and checked, from which each student's structure is worked out."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from grader_structures.mechanics import Analysis, Result, Structure, StructureError, parse
from grader_structures.mechanics.parsing import KEYS as STRUCTURE_KEYS
from grader_structures.mechanics.parsing.fields import fields, listed, named, refusal, table
from grader_structures.mechanics.parsing.finds import EVERY_KEY as FIND_KEYS
from grader_structures.problem_file import questions
from grader_structures.problem_file.amounts import Amount, Reader, worked_out
from grader_structures.problem_file.chance import Chance, random_names, read_chance
from grader_structures.problem_file.expressions import Values
from grader_structures.problem_file.lines import Lines, ProblemFileError
from grader_structures.problem_file.texts import Text, read_text, words
from grader_structures.reading import looks_like_json, parse_text, tidied

LONGEST_FILE = 100_000
LONGEST_TITLE = 200
LONGEST_STATEMENT = 10_000
# Far below the solver's limits: a problem must fit a figure, and be built for every student.
MOST_ENTRIES = {"nodes": 200, "members": 400, "moving": 10, "find": 50}
MOST_LOADS = 200
MOST_WHEELS = 100

KEYS = ("title", "statement", "random", "require")


@dataclass(frozen=True)
class Instance:
    """One student's structure, solved. `mapping` is its structure file, with plain numbers."""

    mapping: dict[str, Any]
    analysis: Analysis
    results: Mapping[str, Result]

    @property
    def structure(self) -> Structure:
        return self.analysis.structure


@dataclass(frozen=True)
class Template:
    """`names` are drawn, in the file's order; `used` are those that a student's problem needs.

    `amounts` are all of its expressions.
    """

    title: str
    statement: Text
    chance: Chance
    names: Sequence[str]
    used: frozenset[str]
    amounts: Sequence[Amount]
    questions: Sequence[questions.Question]
    tree: dict[str, Any]
    lines: Lines

    def instance(self, values: Values) -> Instance:
        mapping = worked_out(self.tree, values)
        analysis = Analysis(parse(mapping))
        return Instance(mapping, analysis, analysis.results())


@contextmanager
def located(lines: Lines, values: Values | None = None) -> Iterator[None]:
    """Give a refusal its line, and the values with which it came about."""
    try:
        yield
    except ProblemFileError:
        raise
    except StructureError as error:
        fault = lines.fault(str(error))
        drawn = ", ".join(f"{name} = {value:g}" for name, value in (values or {}).items())
        message = f"{fault} (with {drawn})" if drawn else str(fault)
        raise ProblemFileError(message, fault.line) from None


def read_template(text: str) -> Template:
    """Raises `ProblemFileError`. The structure is checked only when it is worked out."""
    if len(text) > LONGEST_FILE:
        cause = f"The file is longer than the limit of {LONGEST_FILE:,} characters"
        raise ProblemFileError(cause, None)
    text = tidied(text)
    is_json = looks_like_json(text)
    try:
        mapping = parse_text(text, is_json=is_json)
    except StructureError as error:
        raise ProblemFileError.unparsed(str(error), text) from None
    lines = Lines(text, is_json=is_json)
    with located(lines):
        return template_of(mapping, lines)


def template_of(mapping: object, lines: Lines) -> Template:
    file = fields(mapping, "", (*KEYS, *STRUCTURE_KEYS), ("units", "nodes", "members"))
    _check_size(file)
    _check_strays(file)
    finds = file.get("find", {})
    if not finds:
        raise refusal("find", "a problem needs at least one thing to find")
    names = random_names(file.get("random", {}))
    drawing, reader, asked = Reader(names), Reader(names), []
    chance = read_chance(file.get("random", {}), file.get("require", ()), drawing)
    tree = {key: value for key, value in file.items() if key not in KEYS}
    tree["find"] = {}
    for find, name in questions.part_names(finds).items():
        entry = fields(finds[find], f"find.{find}", (*FIND_KEYS, *questions.KEYS))
        asked.append(questions.read_question(find, name, entry, reader, lines))
        tree["find"][find] = _as_asked(entry)
    tree = reader.structure(tree)
    statement = words(file.get("statement", ""), "statement", LONGEST_STATEMENT)
    return Template(
        " ".join(words(file.get("title", ""), "title", LONGEST_TITLE).split()),
        read_text(statement, "statement", reader, lines),
        chance,
        names,
        frozenset(name for amount in reader.seen for name in amount.expression.names),
        [*drawing.seen, *reader.seen],
        asked,
        tree,
        lines,
    )


def without_chance(mapping: Mapping[str, Any]) -> dict[str, Any]:
    """The structure file that a problem file with nothing random comes to."""
    if mapping.get("random"):
        raise StructureError("is a problem with random values; use `grader generate` for it")
    tree = {key: value for key, value in mapping.items() if key not in KEYS}
    tree["find"] = {
        name: _as_asked(table(entry, f"find.{name}"))
        for name, entry in table(mapping.get("find", {}), "find").items()
    }
    return dict(worked_out(Reader(()).structure(tree), {}))


def _as_asked(find: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in find.items() if key not in questions.KEYS}


def _check_strays(file: Mapping[str, Any]) -> None:
    """In TOML, a key written below a `[table]` belongs to that table."""
    for name in ("random", "nodes", "members", "supports", "moving", "find"):
        entries = file.get(name)
        for key, value in entries.items() if isinstance(entries, dict) else ():
            text = isinstance(value, str) and value not in ("fixed", "pin", "roller")
            conditions = isinstance(value, list) and any(set(str(v)) & set("<>=≤≥≠") for v in value)
            if (key in ("title", "statement") and text) or (key == "require" and conditions):
                cause = f"{key!r} belongs at the top of the file, above the first [table]"
                raise refusal(f"{name}.{key}", cause)


def _check_size(file: Mapping[str, Any]) -> None:
    for key, most in MOST_ENTRIES.items():
        named(file.get(key, {}), key, most)
    listed(file.get("loads", ()), "loads", MOST_LOADS)
    for name, load in file.get("moving", {}).items():
        place = f"moving.{name}"
        listed(table(load, place).get("wheels", ()), f"{place}.wheels", MOST_WHEELS)
