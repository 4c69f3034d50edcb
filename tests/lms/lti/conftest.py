import pytest

from grader.lms.lti import class_list_sync
from grader.store.tables import Course, Enrolment
from grader.store.tables.lti import Context, Identity
from tests.support.lms import Lms, listening


@pytest.fixture(scope="session")
def lms_server():
    with listening() as server:
        yield server


@pytest.fixture
def lms(lms_server, world):
    """A registered platform, none of whose courses is linked."""
    return Lms(lms_server, world).register()


@pytest.fixture
def course(lms):
    """The world's course from now on: one without a class list, as `lms.link_course` leaves it."""
    world, teacher = lms.world, lms.world.teacher.user.id
    with lms.site.db.write() as session:
        session.add(made := Course(title="Linked", timezone="UTC"))
        session.flush()
        place = {"course_id": made.id, "platform_id": lms.platform.id, "deployment": "1"}
        context = Context(key="course", title="T", members_url=f"{lms.address}/members", **place)
        session.add(context)
        session.add(
            Enrolment(course_id=made.id, user_id=teacher, role="instructor", given="Teacher")
        )
        session.add(
            Identity(issuer=lms.address, subject="teacher", user_id=teacher, proof="password")
        )
        session.flush()
        class_list_sync.ask_if_stale(session, context)
    world.course = made.id
    return made.id
