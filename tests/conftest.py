"""Fixtures for every test: a scratch data folder, and the real reference files."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NoReturn

import pytest


@pytest.fixture(scope="session", autouse=True)
def data_dir(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Path]:
    """Keep tests out of the user's data folder. One a session, so sea paths stay cached."""
    folder = tmp_path_factory.mktemp("seaward-data")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SEAWARD_DATA_DIR", str(folder))
        yield folder


@pytest.fixture(scope="session")
def missing() -> Callable[[str], NoReturn]:
    """Skip a test for want of something; under CI, where nothing may be absent, fail it."""

    def give_up(reason: str) -> NoReturn:
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)

    return give_up


@pytest.fixture(scope="session")
def shared(missing: Callable[[str], NoReturn]) -> Path:
    """The folder of real forecasts and scenarios beside the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        missing(f"the reference data is not in {folder / 'data'}")
    return folder
