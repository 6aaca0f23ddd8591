"""Twenty users at once, over HTTP, with the server and all the users on this machine's cores.

Each arrives within 5 s, opens the page, and acts every 1 to 3 s. One in four also makes edits that need a
solve. A time covers all the requests that one action sets off.
"""

import json
import random
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from benchmarks.browser import served
from benchmarks.measuring import once_s, report
from benchmarks.visitor import Visitor

USERS = 20
_ROUNDS = 3
_CACHED = ("a plan", "another voyage of it", "a plan by the API")


class _Planner(Visitor):
    first: dict[str, Any]

    def arrive(self) -> None:
        self.open("/")
        self.first = self.props["supply-setup", "data"]["first"]

    def plan(self, fuel_per_t: int | None = None) -> None:
        edit = {"prices.fuel_per_t": str(fuel_per_t)} if fuel_per_t else {}
        draft = self.first | {"values": self.first["values"] | edit}
        assert not self.ask("/editor/check", data={"draft": json.dumps(draft)}).json()["problems"]
        self._until_shown(("supply-draft", "data"), draft)

    def pick(self, share: float) -> None:
        traces = self.props["supply-panels", "data"]["pareto"]["data"]
        picks = [pick for trace in traces for pick in trace.get("customdata", []) if isinstance(pick, str)]
        pick = picks[int(share * len(picks))]
        self._until_shown(("pareto", "clickData"), {"points": [{"customdata": pick}]})
        assert self.props["supply-shown", "data"] == pick

    def frames(self, share: float) -> None:
        scene = self.props["map-scene", "data"]
        for hour in range(3):
            self.ask(f"{scene['frames']}{scene['origin'] + 3600 * (int(share * scene['span']) + hour):.0f}")

    def call_api(self) -> None:
        asked = {"scenario": self.first["source"][0], "forecast": self.first["forecast"]}
        assert self.ask("/api/plan", json=asked).json()["best"]["order"]

    def _until_shown(self, prop: tuple[str, str], value: object) -> None:
        self.change(prop, value)
        while polls := self.props["planning-poll", "max_intervals"]:
            time.sleep(0.04)
            self.change(("planning-poll", "n_intervals"), polls)
        assert self.props["results", "className"] == "results", self.props["planning-words", "children"]


def _visit(address: str, times_s: dict[str, list[float]], number: int) -> int:
    """One user's visit; gives the number of errors."""
    user, chance, errors = _Planner(address), random.Random(number), 0
    actions: list[tuple[str, Callable[[], None]]] = [("the page", user.arrive)]
    for turn in range(_ROUNDS):
        others: list[tuple[str, Callable[[], None]]] = [
            ("another voyage of it", partial(user.pick, chance.random())),
            ("three map frames", partial(user.frames, chance.random())),
            ("a plan by the API", user.call_api),
        ]
        if number % 4 == 0:
            others.append(("an edit that needs a solve", partial(user.plan, 701 + number * _ROUNDS + turn)))
        actions += [("a plan", user.plan), *chance.sample(others, len(others))]
    time.sleep(chance.uniform(0, 5))
    for name, action in actions:
        try:
            times_s[name].append(once_s(action))
        except Exception as error:
            print(f"  User {number}, {name}: {error!r}")
            errors += 1
        time.sleep(0 if name == "the page" else chance.uniform(1, 3))
    return errors


def main() -> None:
    """Run this benchmark."""
    times_s: dict[str, list[float]] = defaultdict(list)
    with served() as address:
        early = _Planner(address)  # one user has been here before, so the first plan is cached
        for action in (early.arrive, early.plan, partial(early.pick, 0), partial(early.frames, 0)):
            action()
        with ThreadPoolExecutor(USERS) as pool:
            errors = sum(pool.map(partial(_visit, address, times_s), range(USERS)))
    report(f"Errors in {sum(map(len, times_s.values())) + errors} actions of {USERS} users", errors, "", 0)
    cached_s = [each for name in _CACHED for each in times_s[name]]
    report("Cached answers, P95", float(np.percentile(cached_s, 95)), "s", 0.5)
    report("Cached answers, median", float(np.median(cached_s)), "s")
    for name, found_s in times_s.items():
        report(f"P95 of {name}", float(np.percentile(found_s, 95)), "s")


if __name__ == "__main__":
    main()
