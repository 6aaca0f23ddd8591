"""What the form asks for, and the study that answers it."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from components.editor.fields import read_number
from components.waiting import Task
from routing.errors import InputError
from routing.hindcasts.dates import departure_time
from routing.hindcasts.result import Hindcast
from routing.hindcasts.study import hindcast
from routing.hindcasts.variants import vary
from routing.progress import Progress
from routing.scenario_files import AnyScenario, build_scenario
from routing.shelf import SAMPLE, SCENARIOS
from routing.ship.vessel import named_vessels
from routing.weather import library
from routing.weather.files import file_state, list_files
from routing.weather.synthetic_year import SAMPLE_YEAR

SAMPLE_WEATHER = SAMPLE + SAMPLE_YEAR.name


def weather_entries() -> dict[str, Path]:
    """The user's own weather, and the sample year. The other samples last only days."""
    own = {name: path for name, path in library.entries().items() if not name.startswith(SAMPLE)}
    return own | {SAMPLE_WEATHER: SAMPLE_YEAR}


class Question(BaseModel, frozen=True):
    """The form's values, as they are typed."""

    scenario: str | None = None
    weather: list[str] | None = None
    every_h: float = 24.0
    last: str | None = None
    within_h: str | None = None
    compare: Literal["nothing", "vessel", "hs_limit_m"] = "nothing"
    vessels: list[str] | None = None
    limits: str | None = None

    def task(self) -> Task[Hindcast]:
        """Its key changes with any file that the study reads."""
        files = [*SCENARIOS.entries().values(), *named_vessels().values()]
        with suppress(InputError):  # the study reports it
            files += list_files(self._paths())
        return Task(("hindcast", self.model_dump_json(), *map(file_state, files)), self._study)

    def _study(self, progress: Progress) -> Hindcast:
        if not self.scenario:
            raise InputError("Choose a scenario.")
        tables, label = SCENARIOS.read(self.scenario)[0], self.scenario.removeprefix(SAMPLE)

        def load(overrides: Mapping[str, object]) -> AnyScenario:
            return build_scenario(tables, label, overrides=overrides)

        within = (self.within_h or "").strip()
        return hindcast(
            load({}) if self.compare == "nothing" else vary(load, self.compare, self._values()),
            *self._paths(),
            every_h=self.every_h,
            last=departure_time("Last departure", self.last),
            within_h=_number(within, "Home within") if within else None,
            progress=progress,
        )

    def _paths(self) -> list[Path]:
        entries = weather_entries()
        if not self.weather:
            raise InputError("Choose the weather to sail in. The Forecasts page takes your own files.")
        if SAMPLE_WEATHER in self.weather and len(self.weather) > 1:
            raise InputError("The synthetic year cannot be joined to other weather. Choose it alone, or not.")
        if gone := [name for name in self.weather if name not in entries]:
            raise InputError(f"{gone[0]} is no longer in the library. Choose other weather, or add it again.")
        return [entries[name] for name in self.weather]

    def _values(self) -> list[str] | list[float]:
        if self.compare == "vessel":
            if not self.vessels:
                raise InputError("Choose the vessels to compare.")
            return self.vessels
        typed = (self.limits or "").replace(";", " ").split()
        if not typed or (len(typed) == 1 and "," in typed[0]):
            raise InputError("Give the crane limits to compare with spaces between, such as 3 3.5 4.")
        return [_number(word.rstrip(","), "Crane limits") for word in typed]


def _number(word: str, field: str) -> float:
    try:
        return float(read_number(word))
    except ValueError as error:
        raise InputError(f"{field}: {error}.") from None
