"""The travelling salesman with time windows, of Dumas et al. (1995) and Gendreau et al. (1998), as scenarios.

One unit is a mile, which takes five minutes at 12 kn.
"""

import csv
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

import routing
from routing.scenario_files import build_scenario, of_kind
from routing.ship.vessel import Vessel, load_vessel
from routing.units import Ints

FAMILIES = ("Dumas", "GendreauDumasExtended")
SPEED_KN = 12
_DEPART = datetime(2024, 3, 1, tzinfo=UTC)


@dataclass(frozen=True, eq=False)
class Instance:
    """Node 0 is the depot."""

    family: str
    name: str
    travel: Ints
    windows: Ints
    best_known: dict[str, int]
    """By objective: the travel time under "distance", and the makespan under "duration"."""

    @property
    def stops(self) -> int:
        """The nodes other than the depot."""
        return len(self.travel) - 1

    def scenario(self, objective: str, **keys: object) -> routing.Scenario:
        """The instance as a supply run. The positions, in the open North Sea, count for nothing."""
        windows = [
            [_DEPART + timedelta(hours=units / SPEED_KN) for units in row] for row in self.windows.tolist()
        ]
        places = [
            {"name": str(node), "lat": 57 + node // 7 / 20, "lon": 2 + node % 7 / 10}
            for node in range(len(windows))
        ]
        tables = {
            "format": 1,
            "vessel": "psv-93",
            "depart": _DEPART,
            "arrive_by": windows[0][1],
            "objective": objective,
            "weather_model": "calm",
            "speed_mode": "constant_speed",
            "speed_kn": SPEED_KN,
            "step_min": 5,
            "distances_nm": self.travel.tolist(),
            "base": places[0],
            "stops": [
                place | {"service_h": 0, "window": window}
                for place, window in zip(places[1:], windows[1:], strict=True)
            ],
        }
        return of_kind(routing.Scenario, build_scenario(tables | keys, self.name))

    def measure(self, tour: list[int]) -> dict[str, int] | None:
        """A tour's values by the instance's own rules, as in `best_known`; None if it breaks them."""
        here = clock = travelled = 0
        for node in [*tour, 0]:
            travelled += int(self.travel[here, node])
            here, clock = node, int(max(clock + self.travel[here, node], self.windows[node, 0]))
            if clock > self.windows[node, 1]:
                return None
        visits_all = sorted(tour) == list(range(1, self.stops + 1))
        return {"distance": travelled, "duration": clock} if visits_all else None


def read_instances(folder: Path) -> list[Instance]:
    """Every instance that a family's best_known.csv lists."""
    instances = []
    for family in FAMILIES:
        listing = (folder / family / "best_known.csv").read_text(encoding="utf-8")
        for row in csv.DictReader(listing.splitlines()):
            lines = (folder / family / row["instance"]).read_text(encoding="utf-8").splitlines()
            size, *numbers = (
                int(word) for line in lines if not line.startswith("#") for word in line.split()
            )
            instances.append(
                Instance(
                    family,
                    row["instance"].removesuffix(".txt"),
                    np.reshape(numbers[: size * size], (size, size)),
                    np.reshape(numbers[size * size :], (size, 2)),
                    {"distance": int(row["travel_time"]), "duration": int(row["makespan"])},
                )
            )
    return instances


def one_speed_vessel() -> Vessel:
    """A vessel that can sail only at the instances' speed."""
    return load_vessel("psv-93").model_copy(update={"min_speed_kn": SPEED_KN, "max_speed_kn": SPEED_KN})
