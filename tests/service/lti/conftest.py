import pytest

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
    """A course without a class list, linked to the platform's. It becomes the world's."""
    world = lms.world
    world.course = world.teacher.made("/courses", json={"title": "Linked"})["id"]
    assert lms.link_course().request.path == f"/courses/{world.course}"
    return world.course
