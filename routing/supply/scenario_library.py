"""The scenarios in the data folder, and the samples."""

from pathlib import Path
from typing import Any

from routing.errors import InputError
from routing.folders import SAMPLES, data_dir
from routing.storage import numbered, safe_name, write_whole
from routing.supply.scenario_files import build_scenario
from routing.toml_files import parse_toml, read_toml

SAMPLE_NAME = "sample:dusavik-circuit.toml"


def entries() -> dict[str, Path]:
    """Each scenario's path by its name: the user's own, and then the samples."""
    own, samples = (sorted((root / "scenarios").glob("*.toml")) for root in (data_dir(), SAMPLES))
    return {path.name: path for path in own} | {f"sample:{path.name}": path for path in samples}


def read_tables(name: str) -> dict[str, Any]:
    """The tables of the scenario of this name."""
    path = entries().get(name)
    if path is None:
        raise InputError(f"The scenario {name} is no longer in the library. Choose another, or add it again.")
    return read_toml(path)


def add_file(name: str, content: bytes) -> str:
    """Check and store a scenario file, never over another, and give its name."""
    build_scenario(parse_toml(content, name), name)
    for free in numbered(Path(safe_name(name)).stem + ".toml"):
        path = data_dir() / "scenarios" / free
        if not path.exists():
            write_whole(path, content)
        if path.read_bytes() == content:
            break
    return free
