"""The dynamic programme that chooses order, speeds, waiting and departure together.

Each state holds, for a band of time steps, the least value of leaving its place then. A leg is a
min-plus product along time, which the compiler turns into vector instructions.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.parallel import in_parallel, slices
from routing.progress import Progress, silent
from routing.supply.search.rules import Rules
from routing.supply.search.states import FIRST_LINK, LAST, NO_LINK, SLACK_H, Layer, first_layer, next_layer
from routing.supply.search.step_tables import NEVER, Steps
from routing.units import Floats, Ints

PLACE, LEAVE, ARRIVE, LINGERS = range(4)
"""A schedule has a row for each leg: where to, its steps, and whether the vessel chose to leave late."""
_MOST_CELLS = 60e6
_WORK_PER_LINK = 2000  # making a state's link takes as long as this many additions


class Bands(NamedTuple):
    """A layer's values. That of a state at a step is `values[origin[state] + step]`."""

    layer: Layer
    low: Ints
    high: Ints
    origin: Ints
    values: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """The least value for each step of arrival, and the means to trace its voyage."""

    steps: Steps
    layers: list[Bands]
    value: Floats
    depth: Ints
    """By the step of arrival: the layer in which the best voyage ends."""
    work: float

    def schedules(self, arrivals: Ints) -> list[Ints]:
        """The voyages that arrive at these steps."""
        end, depths = len(self.steps.row) - 1, self.depth[arrivals]
        legs = np.zeros((len(self.layers), len(arrivals), 4), dtype=np.int64)
        states, at_step = np.full(len(arrivals), -1), arrivals.copy()
        for depth in range(depths.max(initial=0), 0, -1):
            bands = self.layers[depth]
            states[depths == depth] = np.argmax(bands.layer.keys[:, LAST] == end)
            _trace(
                self.steps,
                self.layers[depth - 1],
                bands,
                states,
                at_step,
                legs[depth],
                legs[(depth + 1) % len(legs)],
            )
        return [legs[1 : depth + 1, number].copy() for number, depth in enumerate(depths)]


def solve_schedules(
    steps: Steps, rules: Rules, first_step: int, last_step: int, most_work: float, progress: Progress = silent
) -> Solution | None:
    """Leave between two steps. None if that would take more than `most_work` additions."""
    step_h, count = steps.step_h, steps.ready.shape[1]
    last_step = min(last_step, count - 1)
    layer = first_layer(rules, first_step * step_h, last_step * step_h)
    layers = [
        Bands(layer, np.array([first_step]), np.array([last_step]), np.array([0]), np.zeros(last_step + 1))
    ]
    value, depth = np.full(count, np.inf), np.zeros(count, dtype=np.int64)
    options, work, cells = np.diff(steps.first).sum() / max(len(steps.fewest), 1), 0.0, 0
    while len(layers) <= rules.end and len(layer.keys):
        progress("Optimising order and speeds", len(layers) / (rules.end + 1))
        before, layer = layers[-1], next_layer(rules, layer)
        low = np.maximum(np.ceil((layer.earliest_h - 2 * SLACK_H) / step_h), 0).astype(np.int64)
        high = np.minimum((layer.latest_h + SLACK_H) // step_h, count - 1).astype(np.int64)
        widths = np.maximum(high - low + 1, 0)
        # A short band costs about as much as one of 16 steps.
        layer_work = options * float((before.high - before.low + 16)[layer.source].sum())
        work += layer_work + _WORK_PER_LINK * len(layer.source)
        cells = cells + widths.sum() + 8 * len(layer.source)
        if work > most_work or cells > _MOST_CELLS:
            return None
        bands = Bands(layer, low, high, np.cumsum(widths) - widths - low, np.empty(widths.sum()))
        _relax_all(steps, before, bands, layer_work)
        layers.append(bands)
        for state in np.flatnonzero((layer.keys[:, LAST] == rules.end) & (low <= high)):
            arrivals = np.arange(low[state], high[state] + 1)
            arrivals = arrivals[bands.values[bands.origin[state] + arrivals] < value[arrivals]]
            value[arrivals], depth[arrivals] = bands.values[bands.origin[state] + arrivals], len(layers) - 1
    return Solution(steps, layers, value, depth, work)


def _relax_all(steps: Steps, before: Bands, bands: Bands, work: float) -> None:
    def relax(part: slice) -> None:
        _relax(steps, before, bands, part.start, part.stop, np.full(steps.ready.shape[1], np.inf))

    in_parallel(relax, slices(len(bands.low), work, 1e7))


@kernel
def _relax(
    steps: Steps, before: Bands, bands: Bands, first_state: int, last_state: int, arriving: Floats
) -> None:
    layer = bands.layer
    for state in range(first_state, last_state):
        place, link, high = layer.keys[state, LAST], layer.keys[state, FIRST_LINK], bands.high[state]
        ready, soonest, latest = steps.ready[place], len(arriving), high
        while latest >= 0 and not NEVER < ready[latest] <= high:
            latest -= 1
        while link != NO_LINK:
            source = layer.source[link]
            leg, low = steps.row[before.layer.keys[source, LAST], place], before.low[source]
            soonest = min(soonest, low + steps.fewest[leg])
            for option in range(steps.first[leg], steps.first[leg + 1]):
                taken = steps.fewest[leg] + option - steps.first[leg]
                count = min(before.high[source], latest - taken) - low + 1
                if count <= 0:
                    break
                leaving = before.values[before.origin[source] + low :]
                _min_plus(
                    arriving[low + taken : low + taken + count],
                    leaving,
                    steps.sailing[option],
                    low,
                    layer.skip_value[link],
                )
            link = layer.next_link[link]

        values, origin, low = bands.values, bands.origin[state], high + 1
        for step in range(bands.low[state], high + 1):
            values[origin + step] = math.inf
        for step in range(soonest, latest + 1):
            if arriving[step] < math.inf and bands.low[state] <= ready[step]:
                cell = origin + ready[step]
                values[cell] = min(values[cell], arriving[step] + steps.stay[place, step])
                low = min(low, ready[step])
            arriving[step] = math.inf
        for step in range(low, high):
            values[origin + step + 1] = min(
                values[origin + step + 1], values[origin + step] + steps.waiting[place, step]
            )
        bands.low[state], layer.earliest_h[state] = low, low * steps.step_h if low <= high else math.inf


@kernel
def _min_plus(arriving: Floats, leaving: Floats, sailing: Floats, low: int, extra: float) -> None:
    if len(sailing) == 1:
        extra += sailing[0]
        for step in range(len(arriving)):
            value = leaving[step] + extra
            arriving[step] = value if value < arriving[step] else arriving[step]
    else:
        sailing = sailing[low:]
        for step in range(len(arriving)):
            value = leaving[step] + sailing[step] + extra
            arriving[step] = value if value < arriving[step] else arriving[step]


@kernel
def _trace(
    steps: Steps, before: Bands, bands: Bands, states: Ints, at_step: Ints, legs: Ints, onward: Ints
) -> None:
    """Take each voyage one leg back, from its state and the step at which it leaves that."""
    layer = bands.layer
    for voyage in range(len(states)):
        state, step = states[voyage], at_step[voyage]
        if state < 0:
            continue
        place, values, origin = layer.keys[state, LAST], bands.values, bands.origin[state]
        while (
            step > bands.low[state]
            and values[origin + step] == values[origin + step - 1] + steps.waiting[place, step - 1]
        ):
            step -= 1
            onward[voyage, LINGERS] = 1
        least = math.inf
        for arrive in range(step, -1, -1):
            if NEVER < steps.ready[place, arrive] < step:
                break
            link = layer.keys[state, FIRST_LINK] if steps.ready[place, arrive] == step else NO_LINK
            while link != NO_LINK:
                source = layer.source[link]
                leg = steps.row[before.layer.keys[source, LAST], place]
                for option in range(steps.first[leg], steps.first[leg + 1]):
                    leave = arrive - (steps.fewest[leg] + option - steps.first[leg])
                    if before.low[source] <= leave <= before.high[source]:
                        value = before.values[before.origin[source] + leave] + layer.skip_value[link]
                        value += (
                            steps.sailing[option, min(leave, steps.sailing.shape[1] - 1)]
                            + steps.stay[place, arrive]
                        )
                        if value < least:
                            least, states[voyage], at_step[voyage] = value, source, leave
                            legs[voyage, PLACE], legs[voyage, LEAVE], legs[voyage, ARRIVE] = (
                                place,
                                leave,
                                arrive,
                            )
                link = layer.next_link[link]
