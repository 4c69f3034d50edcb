"""Compares a column of the LMS's gradebook with ours: what it should hold, and what we sent."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.assignments.points import points_possible
from grader.grading import gradebook
from grader.store.tables import Assignment, Enrolment, now
from grader.store.tables.lti import Link, Member, Score

STATES = ("sent", "waiting", "failed", "withheld", "unattempted", "unmatched")


@dataclass(frozen=True)
class Cell:
    """One student's cell. `member` is None if they are not a student in the link's LMS course."""

    student: Enrolment
    member: Member | None
    points: float | None
    possible: float
    score: Score | None
    withheld: bool
    released_at: datetime | None

    @property
    def state(self) -> str:
        if self.member is None:
            return "unmatched"
        if self.points is None and self.score is None:
            return "unattempted"
        score = self.score
        up_to_date = score and (score.points, score.possible) == (self.points, self.possible)
        if score and up_to_date and score.status != "waiting":
            return score.status
        return "withheld" if self.withheld else "waiting"

    @property
    def tries(self) -> int:
        """Scores with the fewest failed tries go first, so one bad score does not delay others."""
        return self.score.tries if self.score else 0


def cells(session: Session, link: Link) -> list[Cell]:
    """Return the column's cells. A practice assignment has none, and nor has an incomplete link."""
    assignment = session.get(Assignment, link.assignment_id or 0)
    if not (assignment and link.lineitem_url) or assignment.practice:
        return []
    book = gradebook.fill(session, assignment.course, [assignment])
    query = select(Member).where(Member.context_id == link.context_id, Member.role == roles.STUDENT)
    members = defaultdict[int | None, list[Member | None]](list)
    for each in session.scalars(query.order_by(Member.id)):
        members[each.identity.user_id].append(each)
    sent = {s.member_id: s for s in session.scalars(select(Score).where(Score.link_id == link.id))}
    possible, time, found = round(points_possible([assignment]), 4), now(), list[Cell]()
    for student in book.students:
        settings = book.settings(student.user_id, assignment)
        points = book.points(student.user_id, [assignment])
        points = None if points is None else round(points, 4)
        withheld = settings.withholds_scores(time)
        released_at = settings.closes_at if withheld else None
        if not (book.opened or book.has_started(student.user_id, assignment)):
            # A dropped problem in a pool gives points, which would look like a low grade.
            withheld, released_at = True, settings.opens_at
        # If the LMS has a student twice, fill both cells, because either may count.
        for member in members[student.user_id] or [None]:
            score = sent.get(member.id) if member else None
            found.append(Cell(student, member, points, possible, score, withheld, released_at))
    return found
