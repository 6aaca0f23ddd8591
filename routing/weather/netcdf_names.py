"""What a NetCDF variable means: by its CF standard name, or else by the usual short names."""

from collections.abc import Iterator
from typing import NamedTuple

from routing.weather.inventory import ALL_SWELL, TP_PER_PERIOD, WHOLE_SEA, WIND_SEA, Field, Quantity
from routing.weather.unit_names import DEGREES, HERTZ, METRES, SECONDS, SPEEDS, factor

_Q = Quantity


class Meaning(NamedTuple):
    """A variable's field, and whether it gives the opposite direction."""

    field: Field
    reversed: bool = False


_CF_SEAS = {
    WHOLE_SEA: "wave",
    WIND_SEA: "wind_wave",
    ALL_SWELL: "swell_wave",
    1: "primary_swell_wave",
    2: "secondary_swell_wave",
    3: "tertiary_swell_wave",
}
_MOMENT = "mean_period_from_variance_spectral_density_"
# The best first. A leading minus marks the opposite direction.
_CF_WAVES = {
    _Q.HS: "significant_height",
    _Q.PEAK_PERIOD: "period_at_variance_spectral_density_maximum peak_period_from_variance_spectral_density",
    _Q.ENERGY_PERIOD: f"{_MOMENT}inverse_frequency_moment",
    _Q.MEAN_PERIOD: f"{_MOMENT}first_frequency_moment mean_period",
    _Q.ZERO_CROSSING_PERIOD: f"{_MOMENT}second_frequency_moment zero_upcrossing_period",
    _Q.WAVE_FROM: "from_direction -to_direction from_direction_at_variance_spectral_density_maximum",
}
_CF_OTHERS = {
    _Q.HS: "significant_height_of_wind_and_swell_waves",
    _Q.PEAK_FREQUENCY: "sea_surface_wave_frequency_at_variance_spectral_density_maximum",
    _Q.WIND_U: "eastward_wind",
    _Q.WIND_V: "northward_wind",
    _Q.WIND_X: "x_wind grid_eastward_wind",
    _Q.WIND_Y: "y_wind grid_northward_wind",
    _Q.WIND_SPEED: "wind_speed",
    _Q.WIND_FROM: "wind_from_direction -wind_to_direction",
    _Q.CURRENT_U: "surface_eastward_sea_water_velocity eastward_sea_water_velocity",
    _Q.CURRENT_V: "surface_northward_sea_water_velocity northward_sea_water_velocity",
    _Q.CURRENT_X: "surface_sea_water_x_velocity sea_water_x_velocity x_sea_water_velocity",
    _Q.CURRENT_Y: "surface_sea_water_y_velocity sea_water_y_velocity y_sea_water_velocity",
    _Q.CURRENT_SPEED: "sea_water_speed",
    _Q.CURRENT_TOWARDS: "sea_water_velocity_to_direction direction_of_sea_water_velocity "
    "-sea_water_velocity_from_direction",
}
_SHORT = {
    Field(_Q.HS): "swh vhm0 hs hm0 hsig htsgw htsgwsfc htsgw_surface significant_wave_height vavh "
    "significant_height_of_combined_wind_waves_and_swell_surface",
    Field(_Q.PEAK_PERIOD): "pp1d vtpk tp tps perpw perpwsfc perpw_surface primary_wave_mean_period_surface",
    Field(_Q.PEAK_FREQUENCY): "fp",
    Field(_Q.ENERGY_PERIOD): "mwp vtm10 tm10 t0m1",
    Field(_Q.MEAN_PERIOD): "mp1 vtm01 tm01 tm1 t01",
    Field(_Q.ZERO_CROSSING_PERIOD): "mp2 vtm02 tm02 tm2 t02 tz vtza",
    Field(_Q.WAVE_FROM): "mwd vmdr -thq dir dirpw dirpwsfc dirpw_surface primary_wave_direction_surface vped",
    Field(_Q.HS, WIND_SEA): "shww vhm0_ww hs_sea phs0 wvhgtsfc",
    Field(_Q.PEAK_PERIOD, WIND_SEA): "ppww tp_sea ptp0 wvpersfc",
    Field(_Q.ENERGY_PERIOD, WIND_SEA): "mpww",
    Field(_Q.MEAN_PERIOD, WIND_SEA): "vtm01_ww",
    Field(_Q.WAVE_FROM, WIND_SEA): "mdww wvdir vmdr_ww -thq_sea pdir0 wvdirsfc",
    Field(_Q.HS, ALL_SWELL): "shts hs_swell",
    Field(_Q.PEAK_PERIOD, ALL_SWELL): "ppts tp_swell",
    Field(_Q.ENERGY_PERIOD, ALL_SWELL): "mpts",
    Field(_Q.WAVE_FROM, ALL_SWELL): "mdts swdir -thq_swell",
    **{
        Field(quantity, swell): names.replace("#", str(swell))
        for quantity, names in {
            _Q.HS: "swh# vhm0_sw# phs# swell_#",
            _Q.PEAK_PERIOD: "ptp# swper_#",
            _Q.ENERGY_PERIOD: "mwp#",
            _Q.MEAN_PERIOD: "vtm01_sw#",
            _Q.WAVE_FROM: "mwd# vmdr_sw# pdir# swdir_#",
        }.items()
        for swell in range(1, 6)
    },
    Field(_Q.WIND_U): "u10 10u u10m u_10m uwnd ugrd10m ugrdsfc ugrd_10maboveground ugrd_surface "
    "u-component_of_wind_height_above_ground u-component_of_wind_surface",
    Field(_Q.WIND_V): "v10 10v v10m v_10m vwnd vgrd10m vgrdsfc vgrd_10maboveground vgrd_surface "
    "v-component_of_wind_height_above_ground v-component_of_wind_surface",
    Field(_Q.WIND_X): "x_wind_10m",
    Field(_Q.WIND_Y): "y_wind_10m",
    Field(_Q.WIND_SPEED): "si10 sp_10m wind_speed_10m wind_speed ws wspd wind ff",
    Field(_Q.WIND_FROM): "wdir10 dd_10m wind_direction_10m wind_direction wdir dwi",
    Field(_Q.CURRENT_U): "utotal uo ucur ucurr water_u u_eastward",
    Field(_Q.CURRENT_V): "vtotal vo vcur vcurr water_v v_northward",
    Field(_Q.CURRENT_SPEED): "hcsp",
    Field(_Q.CURRENT_TOWARDS): "hcdt",
}


def _entries(field: Field, names: str, prefix: str = "") -> Iterator[tuple[str, Meaning]]:
    for name in names.split():
        yield prefix + name.removeprefix("-"), Meaning(field, name.startswith("-"))


_BY_SHORT_NAME = dict(entry for field, names in _SHORT.items() for entry in _entries(field, names))
_BY_STANDARD_NAME = dict(
    entry
    for partition, sea in _CF_SEAS.items()
    for quantity, names in _CF_WAVES.items()
    for entry in _entries(Field(quantity, partition), names, f"sea_surface_{sea}_")
) | dict(entry for quantity, names in _CF_OTHERS.items() for entry in _entries(Field(quantity), names))
_RANK = {name: rank for rank, name in enumerate([*_BY_SHORT_NAME, *_BY_STANDARD_NAME])}
_UNITS = (
    {_Q.HS: METRES, _Q.PEAK_FREQUENCY: HERTZ}
    | dict.fromkeys(TP_PER_PERIOD, SECONDS)
    | dict.fromkeys((_Q.WAVE_FROM, _Q.WIND_FROM, _Q.CURRENT_TOWARDS), DEGREES)
)


def meaning(name: str, standard_name: str) -> Meaning | None:
    """What a variable holds, if it is of use."""
    by_standard, by_short = _BY_STANDARD_NAME.get(standard_name), _BY_SHORT_NAME.get(name.lower())
    if by_standard and by_short and by_short.field.partition != WHOLE_SEA == by_standard.field.partition:
        # Some files give a partition the standard name of the whole sea, which still says from or to.
        return by_short._replace(reversed=by_standard.reversed)
    return by_standard or by_short


def rank(name: str, standard_name: str) -> int:
    """Of two variables that give one field, the lower is read."""
    return _RANK.get(name.lower(), _RANK.get(standard_name, len(_RANK)))


def scale(quantity: Quantity, units: str) -> float | None:
    """The factor to our units, or None for a unit that is not known."""
    return factor(units, _UNITS.get(quantity, SPEEDS))
