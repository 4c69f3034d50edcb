"""One student's results by topic, and what to practise.

Withheld scores are left out before anything is worked out, so that even the order of the advice
cannot reveal them.
"""

from collections import defaultdict
from dataclasses import dataclass

from pydantic import BaseModel, Field

from grader.assignments.points import points_possible
from grader.courses import access
from grader.grading import free_practice, gradebook
from grader.reports.dashboards import averages, class_work, named_mistakes, titles
from grader.reports.dashboards.class_work import InstanceRow
from grader.reports.dashboards.counts import Counts
from grader.site import Site
from grader.store.tables import Course, Enrolment, User, now

SECURE = 0.8  # A topic with a lower score needs practice.
MOST_MISTAKES = 5


class OwnProblem(BaseModel):
    instance_id: int
    assignment_id: int
    assignment: str
    number: int = Field(description="Its number in the assignment, as the reader sees it there.")
    type: str
    title: str
    topic: str
    score: float | None = Field(description="From 0 to 1; null until attempted, or while withheld.")
    withheld: bool = Field(description="It has a score, which is not yet shown.")
    open: bool = Field(description="Whether answers are taken now.")
    closed: bool = Field(description="Whether the time for them has passed.")
    opened: bool = Field(description="Whether its opening time has come.")
    practice: bool
    dropped: bool
    replaced: bool = Field(description="A new variant has taken its place.")
    free_practice: bool = Field(description="Whether it can be practised with new numbers.")


class TopicStanding(BaseModel):
    topic: str
    mean_score: float | None = Field(description="Of the problems in `attempted`.")
    needs_practice: bool
    attempted: list[OwnProblem] = Field(description="The lowest score first.")
    missed: list[OwnProblem] = Field(description="Closed without an attempt.")
    practice: list[OwnProblem] = Field(description="Open practice, the weakest types first.")


class OwnMistake(BaseModel):
    name: str
    title: str
    work: list[OwnProblem]


class StudentStanding(BaseModel):
    points_so_far: float | None = Field(
        description="On the graded assignments that have opened, and whose marks are shown."
    )
    possible_so_far: float
    topics: list[TopicStanding] = Field(description="The weakest first.")
    mistakes: list[OwnMistake] = Field(description="The most repeated first.")
    work: list[OwnProblem] = Field(description="Every current problem that may be shown.")


@dataclass(frozen=True)
class Profile:
    course: Course
    student: Enrolment
    staff: bool
    standing: StudentStanding


def _topic(topic: str, problems: list[OwnProblem]) -> TopicStanding:
    graded = [each for each in problems if not (each.practice or each.dropped or each.withheld)]
    attempted = sorted((p for p in graded if p.score is not None), key=lambda p: p.score or 0.0)
    missed = [each for each in graded if each.score is None and each.closed]
    lowest = {each.type: each.score or 0.0 for each in reversed([*missed, *attempted])}
    practice = [each for each in problems if each.practice and each.open and not each.dropped]
    mean = averages.mean([each.score or 0.0 for each in attempted])
    return TopicStanding(
        topic=topic,
        mean_score=mean,
        needs_practice=any(score < SECURE - averages.ROUND_OFF for score in lowest.values()),
        attempted=attempted,
        missed=missed,
        practice=sorted(practice, key=lambda each: lowest.get(each.type, SECURE)),
    )


def of(site: Site, actor: User, course_id: int, user_id: int) -> Profile:
    """Build a student's profile, for that student or for staff. Staff see withheld scores too."""
    time = now()
    with site.db.read() as session:
        view = access.course(session, actor, course_id)
        if user_id != actor.id:
            view.require_staff()
        student = access.student(session, course_id, user_id)
        published = access.assignments(session, course_id, drafts=False)
        book = gradebook.fill(session, view.course, published, user_id)
        settings = {each.id: book.settings(user_id, each) for each in published}
        shown = {a.id: a for a in published if view.staff or settings[a.id].shows_problems(time)}
        problems = [problem for each in shown.values() for problem in each.problems]
        works = {each.problem.id: each for each in class_work.work(session, problems, [student])}
    counted = [a for a in book.opened if view.staff or not settings[a.id].withholds_scores(time)]
    # A student's problems are numbered without the pools' problems that they did not get.
    numbers = {
        problem.id: problem.position + 1 if view.staff else number
        for each in shown.values()
        for number, (problem, _) in enumerate(book.problems_of(user_id, each), 1)
    }

    def item(instance: InstanceRow) -> OwnProblem:
        problem = works[instance.problem_id].problem
        assignment = shown[problem.assignment_id]
        own = settings[assignment.id]
        hidden = not view.staff and own.withholds_scores(time)
        return OwnProblem(
            instance_id=instance.id,
            assignment_id=assignment.id,
            assignment=assignment.title,
            number=numbers[problem.id],
            type=problem.type,
            title=problem.title,
            topic=titles.topic(site, problem),
            score=None if hidden else instance.score,
            withheld=hidden and instance.score is not None,
            open=own.is_open_yet(time) and not (instance.retired or own.is_over(time)),
            closed=own.is_over(time),
            opened=own.is_open_yet(time),
            practice=assignment.practice,
            dropped=problem.dropped,
            replaced=instance.retired,
            free_practice=not (instance.retired or instance.failed)
            and free_practice.is_offered(
                assignment, problem, own, time, finished=instance.score == 1
            ),
        )

    current, mistakes = [], named_mistakes.Collector(site, Counts(), whole=True)
    by_topic = defaultdict(list)
    for problem in problems:
        assignment, work = shown[problem.assignment_id], works[problem.id]
        for instance in work.current:
            current.append(own := item(instance))
            # A problem that could not be prepared was not missed, and is no use as practice.
            if not instance.failed or instance.score is not None:
                by_topic[own.topic].append(own)
        full_feedback = view.staff or settings[assignment.id].feedback_at(time) == "full"
        if full_feedback and not problem.dropped:
            mistakes.add(work)
    made = []
    for each in mistakes.commonest():
        found = [item(instance) for instance in mistakes.instances(each)]
        made.append(OwnMistake(name=each.name, title=each.title, work=found))
    topics = [_topic(topic, each) for topic, each in by_topic.items()]
    topics = [each for each in topics if each.attempted or each.missed or each.practice]
    topics.sort(key=lambda t: (not (t.attempted or t.missed), t.mean_score or 0, t.topic))
    made.sort(key=lambda each: -len(each.work))
    standing = StudentStanding(
        points_so_far=book.points(user_id, counted),
        possible_so_far=points_possible(counted),
        topics=topics,
        mistakes=made[:MOST_MISTAKES],
        work=current,
    )
    return Profile(view.course, student, view.staff, standing)
