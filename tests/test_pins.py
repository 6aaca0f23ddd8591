"""scripts/run installs the pins and nothing else, so they must be complete."""

import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def needed_here(lines, extras=()):
    return [
        wanted
        for wanted in map(Requirement, lines)
        if not wanted.marker or any(wanted.marker.evaluate({"extra": extra}) for extra in ("", *extras))
    ]


def pins_of(name):
    lines = (ROOT / name).read_text(encoding="utf-8").splitlines()
    pins = needed_here(line for line in lines if not line.startswith("#"))
    return {canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in pins}


@pytest.mark.parametrize(
    ("name", "more"),
    [("requirements.txt", []), ("requirements-dev.txt", PROJECT["optional-dependencies"]["dev"])],
)
def test_all_that_the_dependencies_need_on_this_system_is_pinned(name, more):
    pins, pending, seen = pins_of(name), needed_here([*PROJECT["dependencies"], *more]), set()
    while pending:
        wanted = pending.pop()
        package = canonicalize_name(wanted.name)
        assert package in pins, f"{name} lacks {wanted}"
        assert wanted.specifier.contains(pins[package], prereleases=True), f"{name} does not meet {wanted}"
        if (key := (package, frozenset(wanted.extras))) not in seen:
            seen.add(key)
            pending += needed_here(metadata.requires(package) or [], wanted.extras)


def test_developers_test_the_versions_that_users_get():
    assert pins_of("requirements.txt").items() <= pins_of("requirements-dev.txt").items()
