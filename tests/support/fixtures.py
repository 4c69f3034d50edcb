import pytest

from tests.support import plugins, servers


@pytest.fixture(scope="session")
def new_postgres_database():
    with servers.postgres() as new_database:
        yield new_database


@pytest.fixture(scope="session")
def sample_types(tmp_path_factory):
    """A folder which, once on the path, installs the tests' problem types."""
    return plugins.install(tmp_path_factory.mktemp("types"), plugins.SAMPLE_TYPES)
