"""The commands run in a folder that holds a small scenario and its weather."""

import json
import shlex

import pytest
from typer.testing import CliRunner

from routing.cli import cli
from tests.supply.cases import LAT, LON
from tests.weather.made import by_time, netcdf

SCENARIO = """
format = 1
vessel = "psv-93"
timezone = "Europe/Oslo"
base = {name = "Base", lat = 57, lon = 2}
stops = [{name = "Grane", lat = 57.5, lon = 2}, {name = "Kvitebjørn", lat = 57.5, lon = 2.5}]
"""


class Seaward:
    """Runs a command line, and holds it to what every command promises."""

    def run(self, line, exit_code=0, **runner):
        found = CliRunner(**runner).invoke(cli, shlex.split(line), catch_exceptions=False)
        assert found.exit_code == exit_code, found.output
        return found

    def json(self, line):
        """The whole of standard output is one document, without NaN."""
        return json.loads(self.run(f"{line} --json").stdout_bytes, parse_constant=pytest.fail)

    def refusal(self, line, exit_code=2):
        """Nothing is on standard output, and one message is on standard error, after any progress."""
        found = self.run(f"{line} --json", exit_code)
        (message,) = (text for text in found.stderr.splitlines() if not text.endswith(("%", "…")))
        assert found.stdout == ""
        return message


@pytest.fixture
def seaward(tmp_path, monkeypatch):
    """In sea.nc the waves rise from 1 m by 1 m a day, from 2024-03-01 00:00 UTC."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "run.toml").write_text(SCENARIO, encoding="utf-8")
    grid = {"hours": (0, 24, 48), "lat": LAT, "lon": LON}
    netcdf(tmp_path / "sea.nc", **grid, swh=by_time(1, 2, 3), pp1d=9.0, mwd=0.0)
    netcdf(tmp_path / "wind.nc", **grid, u10=3.0, v10=-4.0)
    return Seaward()
