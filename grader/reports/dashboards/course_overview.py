"""A course at a glance: who has not started, who is stuck, and what to reteach."""

from collections import defaultdict
from datetime import datetime
from statistics import fmean

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.assignments import student_settings
from grader.courses import access, members
from grader.reports.dashboards import (
    class_work,
    named_mistakes,
    part_results,
    participation,
    titles,
)
from grader.reports.dashboards.class_work import Piece, ProblemWork, Scope
from grader.reports.dashboards.counts import EVERYONE, Dashboard, Figure, Figures
from grader.reports.dashboards.named_mistakes import CommonMistake
from grader.reports.dashboards.participation import Turnout
from grader.site import Site
from grader.store.tables import Assignment, Enrolment, User, now

MOST_SHOWN = 10

# Parts are ranked as if so many more students had got each right, lest one answer top the list.
_BENEFIT_OF_DOUBT = 4


class AssignmentTurnout(Turnout):
    id: int
    title: str
    closed: bool = Field(description="For the class; some may have an extension.")


class TopicScore(BaseModel):
    topic: str
    mean_score: float
    students: Figure


class WeakPart(BaseModel):
    assignment_id: int
    problem_id: int
    problem: str
    name: str
    label: str = Field(description="As one student's variant has it: Markdown with $maths$.")
    answered: Figure
    missed: Figure = Field(description="Those who were not right first time.")


class CourseStatistics(BaseModel):
    students: Figure
    nothing_started: Figure
    stuck: Figure
    assignments: list[AssignmentTurnout] = Field(description="Those that count and have opened.")
    topics: list[TopicScore] = Field(description="The weakest first.")
    weakest_parts: list[WeakPart]
    mistakes: list[CommonMistake]


def _weak_parts(figures: Figures, work: ProblemWork) -> list[tuple[WeakPart, int]]:
    """Each with an instance that has its label."""
    found, problem = [], work.problem
    answered, wrong = defaultdict[str, list[Piece]](list), defaultdict[str, list[Piece]](list)
    for name, tally, pieces in work.latest:
        answered[name] += pieces
        if not part_results.right_first(tally):
            wrong[name] += pieces
    for name, missed in wrong.items():
        key, title = f"part.{problem.id}.{name}", f"{problem.title}, {name}"
        part = WeakPart(
            assignment_id=problem.assignment_id,
            problem_id=problem.id,
            problem=problem.title,
            name=name,
            label=name,
            answered=figures.add(key, f"{title}: answered", answered[name]),
            missed=figures.add(f"{key}.missed", f"{title}: not right first time", missed),
        )
        found.append((part, missed[0].id))
    return found


def _weakest(session: Session, found: list[tuple[WeakPart, int]]) -> list[WeakPart]:
    found.sort(key=lambda p: -p[0].missed.count / (p[0].answered.count + _BENEFIT_OF_DOUBT))
    labels = titles.labels(session, [example for _, example in found[:MOST_SHOWN]])
    for part, example in found[:MOST_SHOWN]:
        part.label = labels.get(example, {}).get(part.name, part.name)
    return [part for part, _ in found[:MOST_SHOWN]]


def _topic(figures: Figures, topic: str, attempted: list[Piece], scores: list[float]) -> TopicScore:
    students = figures.add(f"topic.{topic}", f"Attempted a problem on {topic}", attempted)
    return TopicScore(topic=topic, mean_score=fmean(scores), students=students)


def _gather(kept: list[Piece], more: list[Piece], *, whole: bool) -> None:
    """Only a figure's list needs the `whole` of its work. A count needs one piece for each student,
    which has a score if any of theirs has."""
    kept += more
    if not whole:
        scored = {piece.user_id: piece for piece in kept if piece.score is not None}
        kept[:] = ({piece.user_id: piece for piece in kept} | scored).values()


def _report(
    site: Site,
    session: Session,
    figures: Figures,
    published: list[Assignment],
    students: list[Enrolment],
    time: datetime,
) -> CourseStatistics:
    graded = {each.id: each for each in published if not each.practice}
    class_settings = student_settings.ClassSettings(session, graded.values())
    current, topics = defaultdict[int, list[Piece]](list), defaultdict[str, list[Piece]](list)
    held_up, scores = defaultdict[int, list[Piece]](list), defaultdict[str, list[float]](list)
    slips, weak = named_mistakes.Collector(site, figures), []
    problems = [problem for each in published for problem in each.problems]
    for work in class_work.work(session, problems, students, figures.may_want("part.", "mistake.")):
        problem, id_ = work.problem, work.problem.assignment_id
        needing = (EVERYONE, "nothing-started", f"started.{id_}", f"not-started.{id_}")
        _gather(current[id_], work.current, whole=figures.wanted in needing)
        if problem.dropped:
            continue
        if id_ in graded and (attempted := work.attempted):
            topic = titles.topic(site, problem)
            _gather(topics[topic], attempted, whole=figures.wanted == f"topic.{topic}")
            scores[topic] += (piece.score or 0.0 for piece in attempted)
            held_up[id_] += participation.stuck(graded[id_], class_settings, work.current, time)
        slips.add(work)
        weak += _weak_parts(figures, work)
    rows, stuck, opened = [], [], []
    for each in graded.values():
        if (common := student_settings.of(each)).is_open_yet(time):
            counts = dict(participation.of(figures, each, current[each.id], held_up[each.id]))
            closed = common.is_closed(time)
            rows.append(AssignmentTurnout(id=each.id, title=each.title, closed=closed, **counts))
            stuck += held_up[each.id]
            opened += current[each.id]
    begun = participation.starters(opened)
    idle = [piece for piece in opened if piece.user_id not in begun]
    means = [_topic(figures, topic, topics[topic], scores[topic]) for topic in topics]
    everything = [piece for pieces in current.values() for piece in pieces]
    return CourseStatistics(
        students=figures.add(EVERYONE, "All who have been set work", everything),
        nothing_started=figures.add("nothing-started", "Started nothing", idle),
        stuck=figures.add("stuck", "Stuck", stuck, participation.stuck_notes(stuck)),
        assignments=rows,
        topics=sorted(means, key=lambda each: (each.mean_score, each.topic)),
        weakest_parts=_weakest(session, weak),
        mistakes=slips.commonest()[:MOST_SHOWN],
    )


def of_course(
    site: Site, actor: User, course_id: int, scope: Scope, wanted: str | None = None
) -> Dashboard[CourseStatistics]:
    """With `wanted`, only that figure is sure to be whole."""
    figures = Figures(wanted)
    with site.db.read() as session:
        seen = access.course(session, actor, course_id)
        seen.require_staff()
        published = [each for each in access.assignments(session, seen) if each.published_at]
        chosen = class_work.of(members.with_roles(session, course_id, roles.STUDENT), scope)
        report = _report(site, session, figures, published, chosen.students, now())
    return Dashboard(seen.course, published, chosen, figures, report)
