"""All that the fleet's search sees: each vessel's legs and stays on the time step, and the rules."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.supply.search.step_tables import NEVER, Steps
from routing.units import Floats, Ints

POLICIES = 3
"""Ways to sail with no look ahead: as cheaply as may be, with a price on time, and as soon as may be."""


class Duties(NamedTuple):
    """By place: the base, the stops and the end. Bit j of a set of stops is stop j."""

    deliver: Floats
    pickup: Floats
    skip_value: Floats
    """Infinite for a stop that must be served."""
    vessels: Ints
    """The set of vessels that may serve it."""
    before: Ints
    """The stops that cannot follow it."""
    group: Ints
    """The stops that no other vessel may serve if this one is served, itself among them."""
    apart: Floats
    """By (place, place): any measure of distance."""
    in_one_visit: bool = False
    """Whether a group's stops must follow each other directly."""


class Ship(NamedTuple):
    """One vessel."""

    kind: int
    """Which of the step tables is its own."""
    first_step: int
    last_step: int
    """It leaves the base between these."""
    home_step: int
    deck: float


class FleetTables(NamedTuple):
    """The fields of `Steps`, with the kinds' legs one after the other, and `Ship`'s by vessel."""

    row: Ints
    fewest: Ints
    first: Ints
    sailing: Floats
    ready: Ints
    stay: Floats
    waiting: Floats
    next_step: Ints
    next_value: Floats
    """By (leg, step of leaving, policy): when its goal can be left, or NEVER; and the value till then."""
    kind: Ints
    first_step: Ints
    last_step: Ints
    home_step: Ints
    deck: Floats
    duties: Duties


def fleet_tables(kinds: Iterable[Steps], ships: Sequence[Ship], duties: Duties) -> FleetTables:
    """Join step tables that share their places and steps. They are read one at a time, as each is large."""
    parts, legs, options = [], 0, 0
    for steps in kinds:
        count = steps.ready.shape[1]
        sailing = np.broadcast_to(steps.sailing, (len(steps.sailing), count)).astype(np.float32)
        shape = (len(steps.fewest), count, POLICIES)
        next_step, next_value = np.full(shape, NEVER, dtype=np.int16), np.zeros(shape, dtype=np.float32)
        goals = np.zeros(len(steps.fewest), dtype=np.int64)
        goals[steps.row[steps.row >= 0]] = np.nonzero(steps.row >= 0)[1]
        _decide(steps, sailing, goals, next_step, next_value)
        by_place = (
            steps.ready.astype(np.int16),
            steps.stay.astype(np.float32),
            steps.waiting.astype(np.float32),
        )
        row = np.where(steps.row >= 0, steps.row + legs, -1).astype(np.int32)
        parts.append(
            (
                row[None],
                steps.fewest,
                steps.first[:-1] + options,
                sailing,
                *(a[None] for a in by_place),
                next_step,
                next_value,
            )
        )
        legs, options = legs + len(steps.fewest), options + len(sailing)
    joined = [np.concatenate(column) for column in zip(*parts, strict=True)]
    joined[2] = np.append(joined[2], options)
    kind, first_step, last_step, home_step, deck = (np.array(column) for column in zip(*ships, strict=True))
    home_step = np.minimum(home_step, joined[3].shape[1] - 1)
    return FleetTables._make(
        [*joined, kind, first_step, last_step, home_step, deck.astype(np.float64), duties]
    )


@kernel
def _decide(steps: Steps, sailing: Floats, goals: Ints, next_step: Ints, next_value: Floats) -> None:
    count = sailing.shape[1]
    for leg in range(len(goals)):
        ready, stay = steps.ready[goals[leg]], steps.stay[goals[leg]]
        for step in range(count):
            cheapest = priced = soonest = math.inf
            price = math.nan
            for option in range(steps.first[leg + 1] - 1, steps.first[leg] - 1, -1):
                arrive = step + steps.fewest[leg] + option - steps.first[leg]
                if arrive >= count or ready[arrive] == NEVER or sailing[option, step] == math.inf:
                    continue
                value, done = sailing[option, step] + stay[arrive], ready[arrive]
                if math.isnan(price):  # under the cube law, this favours a quarter over the least speed
                    price = 4 * sailing[option, step] / max(arrive - step, 1)
                if value < cheapest:
                    cheapest, next_step[leg, step, 0], next_value[leg, step, 0] = value, done, value
                if value + price * done < priced:
                    priced, next_step[leg, step, 1], next_value[leg, step, 1] = (
                        value + price * done,
                        done,
                        value,
                    )
                if done < soonest or (done == soonest and value < next_value[leg, step, 2]):
                    soonest, next_step[leg, step, 2], next_value[leg, step, 2] = done, done, value
