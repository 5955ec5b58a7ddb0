import pytest
from fastapi.testclient import TestClient

from sectord.web.app import create_app
from tests.builders import NOON
from tests.centres import *  # noqa: F403
from tests.planners import solve_in_strips


@pytest.fixture
def client(centre):
    """The API at 11:30. Nothing is planned unless the test runs a cycle."""
    with TestClient(create_app(centre, lambda: NOON - 1800, solve_in_strips), "http://localhost") as client:
        yield client
