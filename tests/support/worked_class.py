"""A class of seven whose statistics can be worked by hand.

Each problem is a `sum`: R has a quarter of the point and T the rest. Answers are multiples of the
key, or `SUBTRACTED`, the type's named mistake. The scores are

              s1    s2    s3    s4    s5    s6    s7
    first      1     1     0   .75   .25   .25     -
    second     1   .25     1     -   .75     0     -
"""

from datetime import datetime

from sqlalchemy import update

from grader.grading import instance_views
from grader.grading.specs import Answers
from grader.grading.submissions import submit
from grader.store.tables import Enrolment
from tests.support.world import Person

SUBTRACTED = "subtracted"
LOGINS = [f"s{number}@example.edu" for number in range(1, 8)]
ANSWERS = {
    1: ([{"R": 1, "T": 1}], [{"R": 1, "T": 1}]),
    2: ([{"R": 2.004, "T": 1}, {"R": 1}], [{"R": 1, "T": 0.5}]),
    3: ([{"R": SUBTRACTED, "T": 1.7}], [{"R": 1, "T": 1}]),
    4: ([{"R": 1.996, "T": 1}, {"R": 2}, {"R": 2.9}], []),
    5: ([{"R": SUBTRACTED}, {"R": 1}], [{"R": -1, "T": 1}]),
    6: ([{"R": 1, "T": 0.5}], [{"R": 2, "T": 1.7}]),
}


def set_members(world, logins, **columns):
    ids = [Person(world, login).user.id for login in logins]
    with world.site.db.write() as session:
        session.execute(update(Enrolment).where(Enrolment.user_id.in_(ids)).values(**columns))


def send(world, instance_id, multiples, received=None):
    parts = {
        part.name: part
        for part in instance_views.get(world.site, world.teacher.user, instance_id).parts
    }
    typed = {
        name: repr(parts[name].mistakes[0].value if m == SUBTRACTED else m * parts[name].key)
        for name, m in multiples.items()
    }
    at = received and datetime.fromisoformat(received)
    submit(world.site, world.teacher.user, instance_id, Answers(answers=typed), None, at)


class WorkedClass:
    """s1 to s4 are in section A, s5 and s6 in B, and s7 in none. Ada and Bo have been dropped."""

    def __init__(self, world, answers=ANSWERS, **terms):
        self.world = world
        world.enrol("\n".join(["Name,Email", *(f"Sample {x[:2]},{x}" for x in LOGINS)]))
        set_members(world, LOGINS[:4], section="A")
        set_members(world, LOGINS[4:6], section="B")
        self.id = world.assign("sum", "sum", **terms)
        world.work()
        self.instances = {
            (each["student"].partition("@")[0], each["problem"]): each
            for each in world.teacher.instances(self.id)
        }
        send(world, self.instances["ada", 1]["id"], {"R": SUBTRACTED, "T": 1})
        set_members(world, [world.ada.login, world.bo.login], role="dropped")
        for student, problems in answers.items():
            for place, rounds in enumerate(problems, 1):
                for multiples in rounds:
                    send(world, self.instance(student, place), multiples)
        self.course_path = f"/courses/{world.course}/statistics"
        self.path = f"/assignments/{self.id}/statistics"

    def instance(self, student, place):
        return self.instances[f"s{student}", place]["id"]

    def user_id(self, student):
        return self.instances[f"s{student}", 1]["user_id"]

    def problem_path(self, place):
        problem = self.read(self.path)["problems"][place - 1]
        return f"/assignments/{self.id}/problems/{problem['id']}/statistics"

    def read(self, path, **query):
        reply = self.world.teacher.api("GET", path, query_string=query)
        assert reply.status_code == 200, reply.text
        return reply.json

    def behind(self, path, figure, **query):
        return self.read(f"{path}/students", figure=figure["key"], **query)["items"]

    def who(self, path, figure, **query):
        """The numbers of the students behind a figure."""
        return [int(each["student"][1]) for each in self.behind(path, figure, **query)]
