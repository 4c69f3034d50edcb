"""A large sample class, made quickly: its students share a few variants of each problem."""

import json
import random
from dataclasses import dataclass

from sqlalchemy import delete, insert, select, update

from grader.accounts.users import add_user, find
from grader.answers.kinds.number.part import NumberPart
from grader.assignments import assignments, specs
from grader.courses.courses import CourseSpec, create
from grader.enrolment import class_list_import
from grader.enrolment.class_list_file import Person
from grader.site import Site
from grader.store.tables import Content, Instance, Job, Problem, User

MIXED = [
    "beam-forces",
    "beam-diagrams",
    "truss-forces",
    "influence-beam",
    "absolute-maximum-moment",
    "truss-influence",
    "three-hinged-arch",
    "moment-distribution",
    "portal-frame",
    "balanced-cantilever",
]
_VARIANTS = 3


@dataclass(frozen=True)
class Target:
    """An instance, with its student's login and the keys of its number parts."""

    instance_id: int
    login: str
    keys: dict[str, float]

    def answer(self, rng: random.Random) -> tuple[str, str]:
        """One part's answer, as a student sends it: wrong two times in five."""
        name, key = rng.choice(list(self.keys.items()))
        return name, f"{key if rng.random() < 0.6 else key * rng.uniform(1.1, 3) + 1:.4g}"

    def body(self, rng: random.Random) -> bytes:
        return json.dumps({"answers": dict([self.answer(rng)])}).encode()


def course(site: Site, students: int) -> tuple[User, int]:
    add_user(site, "instructor@example.edu", instructor=True)
    with site.db.read() as session:
        teacher = find(session, "instructor@example.edu")
    assert teacher
    course_id = create(site, teacher, CourseSpec(title="Sample")).id
    people = [
        Person("Sample", f"S{n}", f"s{n}@example.edu", None, None, n) for n in range(students)
    ]
    class_list_import.enrol(site, teacher, course_id, people)
    return teacher, course_id


def publish(
    site: Site, teacher: User, course_id: int, types: list[str], published: bool = True
) -> int:
    problems = [specs.ProblemSpec(type=name) for name in types]
    spec = specs.AssignmentSpec(
        title="Sample", problems=problems, attempts=None, published=published
    )
    return assignments.create(site, teacher, course_id, spec)


def ready(site: Site, students: int, types: list[str] = MIXED) -> list[Target]:
    """A published assignment whose instances are all ready."""
    publish(site, *course(site, students), types)
    made = {name: [site.types.build(name, n, {}) for n in range(_VARIANTS)] for name in types}
    stored = {
        name: [each.model_dump(mode="json", exclude={"version", "own_check"}) for each in variants]
        for name, variants in made.items()
    }
    targets = []
    with site.db.write() as session:
        session.execute(delete(Job))
        session.execute(update(Instance).values(status="ready", version=1))
        query = select(Instance.id, Problem.type, User.email).join(Problem).join(User)
        for instance_id, name, login in session.execute(query.order_by(Instance.id)).all():
            variant = instance_id % _VARIANTS
            session.execute(insert(Content), {"id": instance_id, **stored[name][variant]})
            keys = {p.name: p.key for p in made[name][variant].parts if isinstance(p, NumberPart)}
            targets.append(Target(instance_id, login, keys))
    return [target for target in targets if target.keys]
