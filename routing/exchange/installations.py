"""The installations that stops are picked from: the lists in the data folder, and the sample."""

from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from routing.errors import InputError
from routing.exchange.stop_lists import read_stop_list
from routing.folders import SAMPLES, data_dir
from routing.storage import safe_name, write_whole
from routing.weather.files import file_state


def installations() -> list[dict[str, object]]:
    """Each name once: the user's lists win over the sample, and a newer list over an older."""
    own = sorted(
        (data_dir() / "installations").glob("[!.]*"), key=lambda path: (file_state(path) or (0, 0))[1]
    )
    lists = (
        _read(path, file_state(path)) for path in [*sorted((SAMPLES / "installations").glob("*.csv")), *own]
    )
    return list({str(stop["name"]).casefold(): stop for stops in lists for stop in stops}.values())


def keep_list(name: str, content: bytes) -> None:
    """Store a list as it came, in place of an earlier one of the same name."""
    read_stop_list(content, name)
    write_whole(data_dir() / "installations" / safe_name(name), content)


@lru_cache(maxsize=32)
def _read(path: Path, _state: object) -> list[dict[str, object]]:
    with suppress(
        InputError, OSError
    ):  # `seaward stops` tells what is wrong with a file that was dropped here
        return read_stop_list(path.read_bytes(), path.name).stops
    return []
