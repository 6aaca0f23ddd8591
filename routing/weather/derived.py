"""Fields worked out from others: east and north from any vector, and the whole sea from its partitions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from routing.geo.sphere import Area
from routing.units import Floats, Ints
from routing.weather.grid import Grid
from routing.weather.inventory import ALL_SWELL, TP_PER_PERIOD, WIND_SEA, Field, Quantity
from routing.weather.series import Estimate, from_direction_deg
from routing.weather.timeline import Members, Offers, Timeline

Formula = Callable[[Floats, Grid], Floats]
"""Takes values by (input, time, node) and their window."""

_Q = Quantity
_FLOWS = (  # east and north; along the grid; speed and direction; the sign of that direction
    ((_Q.WIND_U, _Q.WIND_V), (_Q.WIND_X, _Q.WIND_Y), (_Q.WIND_SPEED, _Q.WIND_FROM), -1),
    ((_Q.CURRENT_U, _Q.CURRENT_V), (_Q.CURRENT_X, _Q.CURRENT_Y), (_Q.CURRENT_SPEED, _Q.CURRENT_TOWARDS), 1),
)


@dataclass(frozen=True, eq=False)
class _Derived(Timeline):
    inputs: Sequence[Timeline]
    formula: Formula

    @property
    def overlaps(self) -> bool:
        return any(line.overlaps for line in self.inputs)

    def decode(self, times: slice | Ints, area: Area, grid: Grid) -> Floats:
        wanted_s = self.times_s[times]
        values = [line.decode(np.searchsorted(line.times_s, wanted_s), area, grid) for line in self.inputs]
        return self.formula(np.array(values), grid.window(area)).astype(np.float32)


def resolve(offers: Offers) -> dict[Quantity, Members]:
    """The timelines of what the planner uses: as the files give it, or else worked out."""
    found = {q: offers.take(Field(q)) for q in (_Q.HS, *TP_PER_PERIOD, _Q.WAVE_FROM) if Field(q) in offers}
    if _Q.PEAK_PERIOD not in found:
        found[_Q.PEAK_PERIOD] = _derive(offers, [Field(_Q.PEAK_FREQUENCY)], lambda hz, _: 1 / hz[0])
    found = {quantity: members for quantity, members in found.items() if members}
    found |= _from_partitions(offers, set(found))
    for components, along_grid, polar, sign in _FLOWS:
        for axis, component in enumerate(components):
            if all(Field(quantity) in offers for quantity in components):
                found[component] = offers.take(Field(component))
            else:
                found[component] = _derive(
                    offers, [*map(Field, along_grid)], partial(_turned, axis)
                ) or _derive(offers, [*map(Field, polar)], partial(_from_polar, axis, sign))
    if found.get(_Q.HS) and not found[_Q.WIND_U] and Field(_Q.WIND_SPEED) in offers:
        found[_Q.WIND_SPEED] = offers.take(Field(_Q.WIND_SPEED))
    return {quantity: members for quantity, members in found.items() if members}


def _from_partitions(offers: Offers, given: set[Quantity]) -> dict[Quantity, Members]:
    """Height, period and direction, where they are not `given` and there is both wind sea and swell."""
    swells = sorted(field.partition for field in offers if field.quantity is _Q.HS and field.partition > 0)
    if Field(_Q.HS, ALL_SWELL) in offers:
        swells = [ALL_SWELL]
    elif 1 not in swells:
        return {}
    heights = [Field(_Q.HS, partition) for partition in (WIND_SEA, *swells)]

    def paired(kinds: Sequence[Quantity]) -> list[Field]:
        """Heights, then each one's best field of `kinds`. Only the lesser swells may lack one."""
        best = {
            height: field
            for kind in reversed(kinds)
            for height in heights
            if (field := height._replace(quantity=kind)) in offers
        }
        return [*best, *best.values()] if all(height in best for height in heights[:2]) else []

    found = {}
    if _Q.HS not in given:
        found[_Q.HS] = _derive(offers, heights, _total_height, Estimate.HEIGHT_FROM_PARTITIONS)
    if given.isdisjoint(TP_PER_PERIOD) and (fields := paired(list(TP_PER_PERIOD))):
        ratios = np.array([TP_PER_PERIOD[field.quantity] for field in fields[len(fields) // 2 :]])
        formula = partial(_period_of_highest, ratios)
        found[_Q.PEAK_PERIOD] = _derive(offers, fields, formula, Estimate.PERIOD_FROM_PARTITIONS)
    if _Q.WAVE_FROM not in given and (fields := paired([_Q.WAVE_FROM])):
        found[_Q.WAVE_FROM] = _derive(offers, fields, _mean_direction, Estimate.DIRECTION_FROM_PARTITIONS)
    return found


def _derive(
    offers: Offers, fields: list[Field], formula: Formula, estimate: Estimate | None = None
) -> Members:
    """A timeline for each member that has all `fields` on one grid, at the times that they share."""
    if not all(field in offers for field in fields):
        return {}
    inputs, derived = [offers.joined(field) for field in fields], Members()
    for member in sorted(set(inputs[0]).intersection(*inputs)):
        lines = [members[member] for members in inputs]
        times_s = reduce(np.intersect1d, [line.times_s for line in lines])
        if len(times_s) and all(line.grid.same_as(lines[0].grid) for line in lines):
            parts = [part for line in lines for part in line.parts]
            derived[member] = _Derived(times_s, parts, estimate, lines, formula)
    if derived:
        offers.used.update(fields)
    return derived


def _turned(axis: int, values: Floats, window: Grid) -> Floats:
    flow = (values[0] + 1j * values[1]) * np.exp(1j * window.x_axis_rad())
    return np.asarray(flow.imag if axis else flow.real)


def _from_polar(axis: int, sign: int, values: Floats, _: Grid) -> Floats:
    speed, bearing = values[0], np.radians(values[1])
    # A calm has no direction.
    return np.where(speed == 0, 0, sign * speed * (np.cos(bearing) if axis else np.sin(bearing)))


def _total_height(heights: Floats, _: Grid) -> Floats:
    """Energies add. Models leave out a partition that is absent, so only the lack of all is a gap."""
    return np.where(np.isnan(heights).all(axis=0), np.nan, np.sqrt(np.nansum(heights**2, axis=0)))


def _period_of_highest(tp_per_period: Floats, values: Floats, _: Grid) -> Floats:
    heights, periods = np.split(values, 2)
    highest = np.where(np.isnan(heights + periods), -1, heights).argmax(axis=0)
    return np.asarray(np.take_along_axis(periods, highest[None], axis=0)[0] * tp_per_period[highest])


def _mean_direction(values: Floats, _: Grid) -> Floats:
    heights, bearings = np.split(values, 2)
    energies = heights**2 * np.exp(1j * np.radians(bearings))
    total = np.nansum(energies, axis=0)
    return np.where(np.isnan(energies).all(axis=0), np.nan, from_direction_deg(total.imag, total.real))
