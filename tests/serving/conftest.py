import pytest

from components.dashboard import create_app


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()
