"""From a table's columns to Seaward's quantities, with a word on everything that had to be assumed."""

import math

import numpy as np

from routing.errors import InputError
from routing.units import Floats
from routing.weather.inventory import ALL_SWELL, PLAUSIBLE, WIND_SEA, Quantity
from routing.weather.point.headings import DIRECTIONS, SPEEDS, WEATHER_ROLES, Column, Role, Sense
from routing.weather.point.table import Table

WIND_PROFILE_EXPONENT = 0.11
"""Of the power law over the sea in near-neutral air (Hsu, Meindl and Gilhousen, 1994)."""

_PERIODS = {
    Role.PEAK_PERIOD: Quantity.PEAK_PERIOD,
    Role.ENERGY_PERIOD: Quantity.ENERGY_PERIOD,
    Role.MEAN_PERIOD: Quantity.MEAN_PERIOD,
    Role.ZERO_CROSSING_PERIOD: Quantity.ZERO_CROSSING_PERIOD,
    Role.SOME_PERIOD: Quantity.MEAN_PERIOD,
}
_RANGES = (
    dict.fromkeys((Role.HS, Role.WIND_SEA_HS, Role.SWELL_HS), PLAUSIBLE[Quantity.HS])
    | dict.fromkeys(_PERIODS, PLAUSIBLE[Quantity.PEAK_PERIOD])
    | dict.fromkeys(DIRECTIONS, (-180.0, 360.01))
    | dict.fromkeys((Role.WIND_U, Role.WIND_V), PLAUSIBLE[Quantity.WIND_U])
    | dict.fromkeys((Role.CURRENT_U, Role.CURRENT_V), PLAUSIBLE[Quantity.CURRENT_U])
    | {Role.WIND_SPEED: (0.0, PLAUSIBLE[Quantity.WIND_U][1])}
    | {Role.CURRENT_SPEED: (0.0, PLAUSIBLE[Quantity.CURRENT_U][1])}
)
_FILL_VALUES = (99, 99.9, 99.99, 999, 999.9, 9999)  # in feet or knots, these would pass for weather
_WAM_DIRECTIONS = ("thq", "pdir")
_GALE_MS, _FEWEST_GALE_ROWS = 10.0, 24


class Fields:
    """The `values` of a table by quantity and row; what was `assumed`; and the columns `ignored`."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._used: list[Column] = []
        self._read: dict[Column, Floats] = {}
        self.values: dict[Quantity, Floats] = {}
        self.partition_heights: dict[int, Floats] = {}
        self.assumed: list[str] = []
        self._add_wind()
        self._add_heights()
        self._add_periods()
        self._add_wave_direction()
        self._add_flow(Quantity.CURRENT_U, Quantity.CURRENT_V, self._current())
        if bare := [column.heading for column in self._used if column.role in SPEEDS and not column.unit]:
            self.assumed.append(f"No unit is stated for {' and '.join(bare)}, so m/s is assumed.")

    @property
    def ignored(self) -> set[str]:
        """The headings that gave nothing, with the reason where there is one."""
        return {
            column.heading[:80] + self._why_unused(column)
            for column in self._table.columns
            if column.heading and column not in self._used and column.role in (None, *WEATHER_ROLES)
        }

    def _why_unused(self, column: Column) -> str:
        if column.role and column.scale is None:
            return f" in units of {column.unit[:20]}"
        return " without plausible values" * bool(column in self._read and np.isnan(self._read[column]).all())

    def _values(self, column: Column) -> Floats:
        if column not in self._read:
            assert column.role
            assert column.scale
            written = self._table.numbers(column)
            values, (low, high) = written * column.scale, _RANGES[column.role]
            values[(values < low) | (values > high)] = np.nan
            if column.role not in DIRECTIONS:
                values[np.isin(np.abs(written), _FILL_VALUES)] = np.nan
            self._read[column] = values
        return self._read[column]

    def _find(self, role: Role, near_m: float = 10.0) -> Column | None:
        """The column that has values, nearest to a height and then leftmost."""
        columns = [column for column in self._table.having(role) if column.scale]
        for column in sorted(columns, key=lambda column: abs(math.log((column.height_m or 10) / near_m))):
            twins = [other for other in columns if other.heading == column.heading]
            if any(self._table.cells(twin) != self._table.cells(column) for twin in twins[1:]):
                raise InputError(
                    f"{self._table.label}: columns {twins[0].place + 1} and {twins[1].place + 1} are both "
                    f"called {column.heading}. Remove or rename one."
                )
            if not np.isnan(self._values(column)).all():
                return column
        return None

    def _take(self, column: Column) -> Floats:
        self._used.append(column)
        return self._values(column)

    def _from_deg(self, column: Column, usual: Sense) -> Floats:
        return (self._take(column) + 180 * ((column.sense or usual) == "to")) % 360

    def _add_heights(self) -> None:
        if total := self._find(Role.HS):
            self.values[Quantity.HS] = self._take(total)
        elif (sea := self._find(Role.WIND_SEA_HS)) and (swell := self._find(Role.SWELL_HS)):
            self.partition_heights = {WIND_SEA: self._take(sea), ALL_SWELL: self._take(swell)}

    def _add_periods(self) -> None:
        """The best kind, and the next where that has gaps."""
        for role, quantity in _PERIODS.items():
            if quantity not in self.values and (column := self._find(role)):
                self.values[quantity] = self._take(column)
                if role is Role.SOME_PERIOD:
                    self.assumed.append(f"{column.heading} is taken as the mean period, Tm01.")
                if not np.isnan(self.values[quantity]).any():
                    return

    def _add_wave_direction(self) -> None:
        if not (column := self._find(Role.WAVE_DIRECTION) or self._find(Role.PEAK_DIRECTION)):
            return
        is_wam = column.heading.lower().startswith(_WAM_DIRECTIONS)
        self.values[Quantity.WAVE_FROM] = from_deg = self._from_deg(column, "to" if is_wam else "from")
        if column.sense:
            return
        way = "go to, as in NORA3" if is_wam else "come from"
        if self._runs_against_gales(from_deg):
            raise InputError(
                f"{self._table.label}, column {column.place + 1} ({column.heading}): if this is where the "
                f"waves {way}, they run against strong winds. Name it wave_from_deg or wave_to_deg."
            )
        self.assumed.append(f"{column.heading} is taken as the direction that the waves {way}.")

    def _runs_against_gales(self, from_deg: Floats) -> bool:
        if Quantity.WIND_U not in self.values:
            return False
        east, north = self.values[Quantity.WIND_U], self.values[Quantity.WIND_V]
        speed, angle = np.hypot(east, north), np.radians(from_deg)
        gale = (speed > _GALE_MS) & ~np.isnan(angle)
        against = (east * np.sin(angle) + north * np.cos(angle))[gale] / speed[gale]
        return bool(gale.sum() >= _FEWEST_GALE_ROWS and np.median(against) > math.cos(math.radians(45)))

    def _add_wind(self) -> None:
        east, speed = self._find(Role.WIND_U), self._find(Role.WIND_SPEED)
        north = east and self._find(Role.WIND_V, east.height_m or 10)
        direction = speed and self._find(Role.WIND_DIRECTION, speed.height_m or 10)
        has_components = east and north and east.height_m == north.height_m
        if east and north and has_components and not (speed and direction and speed.height_m == 10):
            flow = np.array([self._take(east), self._take(north)]) * self._to_10_m(east)
            self._add_flow(Quantity.WIND_U, Quantity.WIND_V, flow)
        elif speed and direction:
            flow = _flow(self._take(speed) * self._to_10_m(speed), self._from_deg(direction, "from"))
            self._add_flow(Quantity.WIND_U, Quantity.WIND_V, flow)
        elif speed:
            self.values[Quantity.WIND_SPEED] = self._take(speed) * self._to_10_m(speed)

    def _to_10_m(self, column: Column) -> float:
        factor = float((10 / (column.height_m or 10)) ** WIND_PROFILE_EXPONENT)
        if column.height_m is None:
            self.assumed.append(f"No height is stated for {column.heading}, so 10 m is assumed.")
        elif factor != 1:
            self.assumed.append(
                f"Wind at {column.height_m:g} m is brought to 10 m by a factor of {factor:.2f}."
            )
        return factor

    def _current(self) -> Floats | None:
        if (east := self._find(Role.CURRENT_U)) and (north := self._find(Role.CURRENT_V)):
            return np.array([self._take(east), self._take(north)])
        if (speed := self._find(Role.CURRENT_SPEED)) and (direction := self._find(Role.CURRENT_DIRECTION)):
            if not direction.sense:
                self.assumed.append(
                    f"{direction.heading} is taken as the direction that the current goes to."
                )
            return _flow(self._take(speed), self._from_deg(direction, "to"))
        return None

    def _add_flow(self, east: Quantity, north: Quantity, flow: Floats | None) -> None:
        if flow is not None:
            self.values[east], self.values[north] = np.where(np.isnan(flow).any(axis=0), np.nan, flow)


def _flow(speed: Floats, from_deg: Floats) -> Floats:
    """East and north. A calm needs no direction."""
    angle = np.radians(np.where(speed == 0, 0, from_deg))
    return np.asarray(-speed * np.array([np.sin(angle), np.cos(angle)]))
