"""What all commands share: the entry point, encodings, progress and cancelling."""

import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

import routing
from routing import planning
from routing.cli import terminal
from routing.progress import COMPILING

PLAN = "plan run.toml --forecast sea.nc"


def test_the_version_is_the_packages(seaward):
    assert seaward.run("--version").stdout == f"seaward {routing.__version__}\n"


@pytest.mark.parametrize("line", ["plan", "plna run.toml", f"{PLAN} --jsn", "plan run.toml sea.nc"])
def test_a_wrong_command_line_gets_exit_code_2_and_the_usage(seaward, line):
    found = seaward.run(line, 2)
    assert (found.stdout, found.stderr[:6]) == ("", "Usage:")


def test_the_real_process_fails_with_one_line_in_an_ascii_terminal(seaward, pytestconfig):
    command = [sys.executable, "-c", "import app; app.main()", "plan", "run.toml", "--set", "stops.1.lat=99"]
    environment = os.environ | {"PYTHONPATH": str(pytestconfig.rootpath), "PYTHONIOENCODING": "ascii"}
    found = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert (found.returncode, found.stdout, found.stderr.count("\n")) == (2, "", 1)
    assert "stops[Kvitebj?rn].lat: 99 is not a latitude" in found.stderr


def test_a_windows_code_page_keeps_the_signs_and_json_stays_utf_8(seaward):
    line = f"{PLAN} --set objective=fuel"
    report = seaward.run(line, charset="cp1252").stdout
    assert seaward.run(line).stdout.count("−") == report.count(" -") > 0
    assert "Kvitebjørn" in report
    assert "?" not in report
    document = json.loads(seaward.run(f"{line} --json", charset="cp1252").stdout_bytes.decode("utf-8"))
    assert "Kvitebjørn" in document["best"]["order"]


def test_control_characters_in_a_name_do_not_reach_the_terminal(seaward):
    found = seaward.run(PLAN + r""" --set 'name="Red\u001b[31m"'""")
    assert found.stdout.startswith("Red [31m")


def test_ctrl_c_gets_exit_code_130(seaward, monkeypatch):
    def interrupted(*_arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(planning, "solve", interrupted)
    assert seaward.refusal(f"{PLAN} --no-cache", 130) == "Cancelled."


def test_progress_is_told_once_a_second_and_compiling_once(capsys, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: now_s)
    monkeypatch.setattr(terminal, "time", clock)
    now_s = 0.0
    report = terminal.progress_lines()
    for stage, share in [(COMPILING, 0), (COMPILING, 0), *(("Sailing", tenth / 10) for tenth in range(1, 8))]:
        now_s += 0.4
        report(stage, share)
    assert capsys.readouterr() == ("", f"{COMPILING}…\nSailing: 30%\nSailing: 60%\n")
