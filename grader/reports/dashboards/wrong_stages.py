"""Where a class goes wrong in the working, and at which term or force."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel, Field, TypeAdapter

from grader.answers import Part, kind_of
from grader.answers.causes import Cause, Stage, WrongAnswer
from grader.answers.kinds import KINDS
from grader.reports.dashboards.class_work import InstanceRow
from grader.reports.dashboards.counts import Count, Counts

KEY = "stage."

_TITLES: dict[Stage, str] = {
    "free-body": "Free body",
    "equation": "Equation",
    "algebra": "Algebra",
    "sign": "Sign",
}
_PART: TypeAdapter[Part] = TypeAdapter(Part)


class Miss(NamedTuple):
    """A wrong answer to a `part`. `right` has the parts that were right when it was sent."""

    part: str
    answer: WrongAnswer
    right: tuple[str, ...]


class Found(NamedTuple):
    row: InstanceRow
    part: str
    cause: Cause


class WrongTerm(BaseModel):
    part: str
    term: str = Field(description="The id of a term or place. Empty if no one term is at fault.")
    words: str = Field(description="As one student's variant has them, in plain text.")
    students: Count


class WrongStage(BaseModel):
    name: Stage
    title: str
    students: Count
    terms: list[WrongTerm] = Field(description="The commonest first.")


def misses(sent: Iterable[tuple[dict[str, str], dict[str, Any]]]) -> list[Miss]:
    """From an instance's submissions in order. What only follows from an error is left out."""
    found, is_right = dict[tuple[str, str], Miss](), dict[str, bool]()
    for answers, marks in sent:
        standing = {name: mark for name, mark in marks.items() if mark.get("stands")}
        is_right |= {name: mark["status"] == "correct" for name, mark in standing.items()}
        right = tuple(name for name in is_right if is_right[name])
        for name, mark in standing.items():
            key, mistake = (name, mark.get("revisited") or answers[name]), mark.get("mistake")
            if mark["status"] == "incorrect" and (mistake or (right and not mark.get("followed"))):
                found[key] = Miss(name, WrongAnswer(mistake, mark.get("details", {})), right)
            elif mark.get("revisited"):
                found.pop(key, None)
    return list(found.values())


def causes(row: InstanceRow, parts: list[dict[str, Any]], wrong: list[Miss]) -> Iterator[Found]:
    """Ask the kinds of an instance's stored parts about its `misses`."""
    asked = {part["name"]: part for part in parts}
    gives = {
        name: [each.name for each in kind_of(_PART.validate_python(part)).quantities()]
        for name, part in asked.items()
        if wrong and KINDS[part["kind"]].leaves_only_algebra
    }
    for name, answer, right in wrong:
        solvable = frozenset(each for part in right for each in gives.get(part, ()) if each)
        if name in asked and (answer.mistake or solvable):
            kind = kind_of(_PART.validate_python(asked[name]))
            for cause in kind.causes(answer._replace(solvable=solvable)):
                yield Found(row, name, cause)


def _count(counts: Counts, key: str, title: str, found: Sequence[Found]) -> Count:
    notes = defaultdict[int, dict[str, None]](dict)
    for row, part, cause in found if key == counts.wanted else ():
        notes[row.id][f"{part}: {cause.words}" if cause.words else f"in {part}"] = None
    rows = sorted({each.row for each in found}, key=lambda row: row.id)
    return counts.add(key, title, rows, {id_: "; ".join(said) for id_, said in notes.items()})


def _stage(counts: Counts, stage: Stage, found: Sequence[Found]) -> WrongStage:
    groups, terms, title = defaultdict(list), [], _TITLES[stage]
    for each in found:
        groups[each.part, each.cause.term].append(each)
    for (part, term), group in groups.items():
        words = min(group, key=lambda each: each.row.id).cause.words
        where = f"{title}, in {part}: {words}" if words else f"{title}, in {part}"
        students = _count(counts, f"{KEY}{stage}.{part}.{term}", where, group)
        terms.append(WrongTerm(part=part, term=term, words=words, students=students))
    return WrongStage(
        name=stage,
        title=title,
        students=_count(counts, KEY + stage, f"Went wrong in the {title.lower()}", found),
        terms=sorted(terms, key=lambda each: (-each.students.count, each.part, each.term)),
    )


def summary(counts: Counts, found: Sequence[Found]) -> list[WrongStage]:
    return [_stage(counts, s, [each for each in found if each.cause.stage == s]) for s in _TITLES]
