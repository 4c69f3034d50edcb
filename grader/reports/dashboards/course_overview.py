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
from grader.reports.dashboards.class_work import InstanceRow, ProblemWork, Scope
from grader.reports.dashboards.counts import EVERYONE, Count, Counts, Dashboard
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
    students: Count


class WeakPart(BaseModel):
    assignment_id: int
    problem_id: int
    problem: str
    name: str
    label: str = Field(description="As one student's variant has it: Markdown with $maths$.")
    answered: Count
    missed: Count = Field(description="Those who were not right first time.")


class CourseStatistics(BaseModel):
    students: Count
    nothing_started: Count
    stuck: Count
    assignments: list[AssignmentTurnout] = Field(description="Those that count and have opened.")
    topics: list[TopicScore] = Field(description="The weakest first.")
    weakest_parts: list[WeakPart]
    mistakes: list[CommonMistake]


def _weak_parts(counts: Counts, work: ProblemWork) -> list[tuple[WeakPart, int]]:
    """Each with an instance that has its label."""
    found, problem = [], work.problem
    answered, wrong = (
        defaultdict[str, list[InstanceRow]](list),
        defaultdict[str, list[InstanceRow]](list),
    )
    for name, tally, instances in work.latest:
        answered[name] += instances
        if not part_results.right_first(tally):
            wrong[name] += instances
    for name, missed in wrong.items():
        key, title = f"part.{problem.id}.{name}", f"{problem.title}, {name}"
        part = WeakPart(
            assignment_id=problem.assignment_id,
            problem_id=problem.id,
            problem=problem.title,
            name=name,
            label=name,
            answered=counts.add(key, f"{title}: answered", answered[name]),
            missed=counts.add(f"{key}.missed", f"{title}: not right first time", missed),
        )
        found.append((part, missed[0].id))
    return found


def _weakest(session: Session, found: list[tuple[WeakPart, int]]) -> list[WeakPart]:
    found.sort(key=lambda p: -p[0].missed.count / (p[0].answered.count + _BENEFIT_OF_DOUBT))
    labels = titles.labels(session, [example for _, example in found[:MOST_SHOWN]])
    for part, example in found[:MOST_SHOWN]:
        part.label = labels.get(example, {}).get(part.name, part.name)
    return [part for part, _ in found[:MOST_SHOWN]]


def _topic(
    counts: Counts, topic: str, attempted: list[InstanceRow], scores: list[float]
) -> TopicScore:
    students = counts.add(f"topic.{topic}", f"Attempted a problem on {topic}", attempted)
    return TopicScore(topic=topic, mean_score=fmean(scores), students=students)


def _gather(kept: list[InstanceRow], more: list[InstanceRow], *, whole: bool) -> None:
    """Only a figure's list needs the `whole` of its work. A count needs one piece for each student,
    which has a score if any of theirs has."""
    kept += more
    if not whole:
        scored = {instance.user_id: instance for instance in kept if instance.score is not None}
        kept[:] = ({instance.user_id: instance for instance in kept} | scored).values()


def _report(
    site: Site,
    session: Session,
    counts: Counts,
    published: list[Assignment],
    students: list[Enrolment],
    time: datetime,
) -> CourseStatistics:
    graded = {each.id: each for each in published if not each.practice}
    class_settings = student_settings.ClassSettings(session, graded.values())
    current, topics = (
        defaultdict[int, list[InstanceRow]](list),
        defaultdict[str, list[InstanceRow]](list),
    )
    held_up, scores = defaultdict[int, list[InstanceRow]](list), defaultdict[str, list[float]](list)
    mistakes, weak = named_mistakes.Collector(site, counts), []
    problems = [problem for each in published for problem in each.problems]
    for work in class_work.work(session, problems, students, counts.may_want("part.", "mistake.")):
        problem, id_ = work.problem, work.problem.assignment_id
        needing = (EVERYONE, "nothing-started", f"started.{id_}", f"not-started.{id_}")
        _gather(current[id_], work.current, whole=counts.wanted in needing)
        if problem.dropped:
            continue
        if id_ in graded and (attempted := work.attempted):
            topic = titles.topic(site, problem)
            _gather(topics[topic], attempted, whole=counts.wanted == f"topic.{topic}")
            scores[topic] += (instance.score or 0.0 for instance in attempted)
            held_up[id_] += participation.stuck(graded[id_], class_settings, work.current, time)
        mistakes.add(work)
        weak += _weak_parts(counts, work)
    rows, stuck, opened = [], [], []
    for each in graded.values():
        if (common := student_settings.of(each)).is_open_yet(time):
            turnout = dict(participation.of(counts, each, current[each.id], held_up[each.id]))
            closed = common.is_closed(time)
            rows.append(AssignmentTurnout(id=each.id, title=each.title, closed=closed, **turnout))
            stuck += held_up[each.id]
            opened += current[each.id]
    begun = participation.starters(opened)
    idle = [instance for instance in opened if instance.user_id not in begun]
    means = [_topic(counts, topic, topics[topic], scores[topic]) for topic in topics]
    everything = [instance for instances in current.values() for instance in instances]
    return CourseStatistics(
        students=counts.add(EVERYONE, "All who have been set work", everything),
        nothing_started=counts.add("nothing-started", "Started nothing", idle),
        stuck=counts.add("stuck", "Stuck", stuck, participation.stuck_notes(stuck)),
        assignments=rows,
        topics=sorted(means, key=lambda each: (each.mean_score, each.topic)),
        weakest_parts=_weakest(session, weak),
        mistakes=mistakes.commonest()[:MOST_SHOWN],
    )


def of_course(
    site: Site, actor: User, course_id: int, scope: Scope, wanted: str | None = None
) -> Dashboard[CourseStatistics]:
    """With `wanted`, only that figure is sure to be whole."""
    counts = Counts(wanted)
    with site.db.read() as session:
        seen = access.course(session, actor, course_id)
        seen.require_staff()
        published = [each for each in access.assignments(session, seen) if each.published_at]
        chosen = class_work.of(members.with_roles(session, course_id, roles.STUDENT), scope)
        report = _report(site, session, counts, published, chosen.students, now())
    return Dashboard(seen.course, published, chosen, counts, report)
