from contextlib import ExitStack

import pytest

from tests.faults import stacks


@pytest.fixture(scope="package")
def embedded(tmp_path_factory):
    with ExitStack() as exits:
        yield stacks.Embedded(tmp_path_factory.mktemp("embedded"), exits)


@pytest.fixture(scope="package")
def composed(tmp_path_factory):
    with ExitStack() as exits:
        yield stacks.Composed(tmp_path_factory.mktemp("composed"), exits)


@pytest.fixture(params=["embedded", "composed"])
def stack(request):
    """A running service that other tests share: leave it in working order."""
    return request.getfixturevalue(request.param)
