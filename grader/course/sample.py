"""The demo's sample course. Only `grader demo` comes here."""

from importlib.metadata import entry_points

from grader.course import accounts, assignments, class_list, courses, enrolment, specs
from grader.course.roster import Person
from grader.course.site import Site
from grader.store.tables import User

INSTRUCTOR = "instructor@example.edu"
STUDENTS = [f"student{number}@example.edu" for number in range(1, 6)]


def password(site: Site) -> str:
    """Random, and different in each demo's data folder."""
    return site.settings.secret("demo-password")[:12].replace("-", "x").replace("_", "y")


def _claim(site: Site, link: str) -> User:
    return accounts.set_password(site, link.rpartition("/")[2], password(site))


def _instructor(site: Site) -> User:
    with site.db.read() as session:
        user = accounts.find(session, INSTRUCTOR)
    if user is None:
        return _claim(site, accounts.add_user(site, INSTRUCTOR, instructor=True))
    return user if user.password_hash else _claim(site, accounts.new_link(site, INSTRUCTOR))


def ensure(site: Site) -> None:
    """Make whatever is missing of the sample, so that an interrupted start can be run again."""
    instructor = _instructor(site)
    done = site.settings.folder() / "sample-made"
    if done.exists():
        return
    spec = specs.CourseSpec(title="Structural Analysis (sample course)")
    taught = courses.mine(site, instructor)
    course = taught[-1].course if taught else courses.create(site, instructor, spec)
    people = [
        Person("Sample", f"Student {number}", email, None, f"{number:05}", number)
        for number, email in enumerate(STUDENTS, 1)
    ]
    class_list.enrol(site, instructor, course.id, people)
    for _, link in enrolment.issue_links(site, instructor, course.id):
        _claim(site, link)
    made = {each.title for each in assignments.of_course(site, instructor, course.id)}
    for entry in entry_points(group="grader.internal", name="sample-assignments"):
        for given in entry.load():
            if given["title"] not in made:
                assignment = specs.parse(specs.AssignmentSpec, {"published": True, **given})
                assignments.create(site, instructor, course.id, assignment)
    done.touch()
