"""A course at a glance: who has not started, who is stuck, and what to reteach."""

from collections import defaultdict
from datetime import datetime
from statistics import fmean

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.assignments import student_settings
from grader.courses import access, members
from grader.reports.dashboards import class_work, named_mistakes, participation, titles
from grader.reports.dashboards.class_work import InstanceRow, ProblemWork, Scope
from grader.reports.dashboards.counts import EVERYONE, Count, Counts, Dashboard
from grader.reports.dashboards.part_results import right_first
from grader.site import Site
from grader.store.tables import Assignment, Enrolment, User, now

MOST_SHOWN = 10

# Parts are ranked as if this many more students were right, so one answer cannot top the list.
_EXTRA_STUDENTS = 4


class AssignmentTurnout(participation.Turnout):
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
    number: int = Field(description="The problem's place in its assignment, from 1.")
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
    mistakes: list[named_mistakes.CommonMistake]


def _weak_parts(counts: Counts, work: ProblemWork) -> list[tuple[WeakPart, int]]:
    """The parts that someone missed, each with an instance id from which to read its label."""
    found, problem = [], work.problem
    answered: dict[str, list[InstanceRow]] = defaultdict(list)
    wrong: dict[str, list[InstanceRow]] = defaultdict(list)
    for name, tally, instances in work.latest:
        answered[name] += instances
        if not right_first(tally):
            wrong[name] += instances
    for name, missed in wrong.items():
        key, title = f"part.{problem.id}.{name}", f"{problem.title}, {name}"
        part = WeakPart(
            assignment_id=problem.assignment_id,
            problem_id=problem.id,
            problem=problem.title,
            number=problem.position + 1,
            name=name,
            label=name,
            answered=counts.add(key, f"{title}: answered", answered[name]),
            missed=counts.add(f"{key}.missed", f"{title}: not right first time", missed),
        )
        found.append((part, missed[0].id))
    return found


def _weakest(session: Session, found: list[tuple[WeakPart, int]]) -> list[WeakPart]:
    found.sort(key=lambda p: -p[0].missed.count / (p[0].answered.count + _EXTRA_STUDENTS))
    labels = titles.labels(session, [example for _, example in found[:MOST_SHOWN]])
    for part, example in found[:MOST_SHOWN]:
        part.label = labels.get(example, {}).get(part.name, part.name)
    return [part for part, _ in found[:MOST_SHOWN]]


def _extend(kept: list[InstanceRow], more: list[InstanceRow], *, keep_all: bool) -> None:
    """Add instances. Only a list needs all of them; a count needs one for each student, with a
    score if any of theirs has one."""
    kept += more
    if not keep_all:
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
    current: dict[int, list[InstanceRow]] = defaultdict(list)
    stuck_on: dict[int, list[InstanceRow]] = defaultdict(list)
    topics: dict[str, list[InstanceRow]] = defaultdict(list)
    scores: dict[str, list[float]] = defaultdict(list)
    mistakes, weak = named_mistakes.Collector(site, counts), []
    problems = [problem for each in published for problem in each.problems]
    for work in class_work.work(session, problems, students, counts.may_want("part.", "mistake.")):
        problem, id_ = work.problem, work.problem.assignment_id
        keys = (EVERYONE, "nothing-started", f"started.{id_}", f"not-started.{id_}")
        _extend(current[id_], work.current, keep_all=counts.wanted in keys)
        if problem.dropped:
            continue
        if id_ in graded and (attempted := work.attempted):
            topic = titles.topic(site, problem)
            _extend(topics[topic], attempted, keep_all=counts.wanted == f"topic.{topic}")
            scores[topic] += (instance.score or 0.0 for instance in attempted)
            stuck_on[id_] += participation.stuck(graded[id_], class_settings, work.current, time)
        mistakes.add(work)
        weak += _weak_parts(counts, work)
    rows, stuck, opened = [], [], []
    for each in graded.values():
        if (common := student_settings.of(each)).is_open_yet(time):
            turnout = dict(participation.of(counts, each, current[each.id], stuck_on[each.id]))
            closed = common.is_closed(time)
            rows.append(AssignmentTurnout(id=each.id, title=each.title, closed=closed, **turnout))
            stuck += stuck_on[each.id]
            opened += current[each.id]
    started = participation.starters(opened)
    idle = [instance for instance in opened if instance.user_id not in started]
    means = []
    for topic, attempted in topics.items():
        count = counts.add(f"topic.{topic}", f"Attempted a problem on {topic}", attempted)
        means.append(TopicScore(topic=topic, mean_score=fmean(scores[topic]), students=count))
    everything = [instance for instances in current.values() for instance in instances]
    return CourseStatistics(
        students=counts.add(EVERYONE, "All who have been given work", everything),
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
    """With `wanted`, the key of a count, the other counts may be incomplete."""
    counts = Counts(wanted)
    with site.db.read() as session:
        course = access.staffed_course(session, actor, course_id)
        published = access.assignments(session, course_id, drafts=False)
        chosen = class_work.of(members.students(session, course_id), scope)
        report = _report(site, session, counts, published, chosen.students, now())
    return Dashboard(course, published, chosen, counts, report)
