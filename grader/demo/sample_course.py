"""The demo's sample course. Only `grader demo` comes here."""

import threading
from datetime import timedelta
from pathlib import Path

from grader.accounts.authentication import new_link, set_password
from grader.accounts.users import add_user, find
from grader.assignments import assignments, specs
from grader.courses.courses import CourseSpec, create, get_taught, mine
from grader.demo import schedule, simulated_class
from grader.enrolment import class_list_import
from grader.enrolment.class_list_file import Person
from grader.grading import extensions, settings_changes
from grader.grading.specs import ExtensionSpec
from grader.site import Site
from grader.store.tables import Course, User

TITLE = "Structural Analysis (sample course, simulated class)"
INSTRUCTOR = "instructor@example.edu"
STUDENTS = [f"student{number}@example.edu" for number in range(1, 6)]


def password(site: Site) -> str:
    """Random, and different in each demo's data folder."""
    return site.settings.secret("demo-password")[:12].replace("-", "x").replace("_", "y")


def _claimed(site: Site, login: str) -> User:
    with site.db.read() as session:
        user = find(session, login)
    if user and user.password_hash:
        return user
    link = new_link(site, login) if user else add_user(site, login, instructor=True)
    return set_password(site, link.rpartition("/")[2], password(site))


def _note(site: Site, name: str) -> Path:
    """A file that says that a stage is complete."""
    return site.settings.folder() / f"simulation-{name}"


def _person(number: int, name: str, email: str) -> Person:
    return Person(None, name, email, None, f"{number:05}", number, simulated_class.section(number))


def _set_work(site: Site, instructor: User, course: Course) -> None:
    """Work that has closed cannot be published, so its due time is set afterwards."""
    made = {each.title: each.id for each in assignments.of_course(site, instructor, course.id)}
    for spec in (each.spec for each in schedule.plan(course.created_at)):
        undated = spec.model_copy(update={"due": None, "closes": None})
        id_ = made.get(spec.title) or assignments.create(site, instructor, course.id, undated)
        times = specs.SettingsChange(due=spec.due, closes=spec.closes)
        settings_changes.change(site, instructor, id_, times)


def _extend(site: Site, instructor: User, course: Course) -> None:
    """Give one student longer for the work that is nearly due."""
    with site.db.read() as session:
        student = find(session, simulated_class.LOGINS[6])
    for each in assignments.of_course(site, instructor, course.id):
        if student and each.late_penalty and each.due_at and each.due_at > course.created_at:
            spec = ExtensionSpec(due=each.due_at + timedelta(days=2), reason="Simulated")
            extensions.save(site, instructor, each.id, student.id, spec)


def ensure(site: Site) -> None:
    """Make whatever is missing of the sample, so that an interrupted start can be run again.

    A data folder from before the class was simulated keeps its course, and gains this one.
    """
    instructor, done = _claimed(site, INSTRUCTOR), _note(site, "course")
    if done.exists() and done.read_text():
        return
    taught = (each.course for each in mine(site, instructor))
    course = next((each for each in taught if each.title == TITLE), None)
    course = course or create(site, instructor, CourseSpec(title=TITLE))
    visitors = [_person(n, f"Sample Student {n}", email) for n, email in enumerate(STUDENTS, 1)]
    simulated = [
        _person(100 + n, f"Simulated Student {n:02}", email)
        for n, email in enumerate(simulated_class.LOGINS, 1)
    ]
    # Problems are prepared in the order that they are dealt, so the visitors' come first.
    class_list_import.enrol(site, instructor, course.id, visitors)
    for login in STUDENTS:
        _claimed(site, login)
    _set_work(site, instructor, course)
    class_list_import.enrol(site, instructor, course.id, simulated)
    _extend(site, instructor, course)
    done.write_text(str(course.id))


def simulate(site: Site, stop: threading.Event) -> None:
    """Have the class answer, or go on from where it stopped. It waits for the workers."""
    if (done := _note(site, "answers")).exists():
        return
    instructor = _claimed(site, INSTRUCTOR)
    course = get_taught(site, instructor, int(_note(site, "course").read_text()))
    if simulated_class.run(
        site, instructor, course, schedule.plan(course.created_at), STUDENTS, stop
    ):
        done.touch()
