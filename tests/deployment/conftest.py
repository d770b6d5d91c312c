"""Real servers. Each stack is started once, and its tests stay in one process."""

from contextlib import ExitStack, closing

import pytest

from .services import Postgres
from .stacks import Compose, Single


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as server:
        yield server


@pytest.fixture(scope="session")
def _compose(tmp_path_factory, postgres):
    with closing(Compose(tmp_path_factory.mktemp("compose"), postgres)) as stack:
        yield stack.seed()


@pytest.fixture(scope="session")
def _single(tmp_path_factory):
    with closing(Single(tmp_path_factory.mktemp("single"))) as stack:
        yield stack.seed()


def _running(stack):
    yield stack.start()
    print(stack.log())  # shown if the test has failed


@pytest.fixture
def compose(_compose):
    yield from _running(_compose)


@pytest.fixture(
    params=[pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in ("compose", "single")],
)
def stack(request):
    yield from _running(request.getfixturevalue(f"_{request.param}"))


@pytest.fixture
def laboratory(request, tmp_path_factory):
    """Makes empty ones, which are not started."""

    def make(on_postgres=False):
        database = request.getfixturevalue("postgres").new_database() if on_postgres else ""
        return made.enter_context(closing(Single(tmp_path_factory.mktemp("lab"), database)))

    with ExitStack() as made:
        yield make
