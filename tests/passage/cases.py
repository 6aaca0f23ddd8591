"""Passages and forecasts whose answers are known, and an audit that every result must pass."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from pyproj import Geod

import routing
from routing.geo.coast import land_in
from routing.geo.sphere import Area
from routing.scenario_files import build_scenario
from tests.weather import made

SPHERE = Geod(a=6_371_008.8, f=0)
METHODS = ("isochrone", "refine", "lattice", "auto")


def passage(start, end, folder=None, **keys):
    ends = {
        key: {"name": key.title(), "lat": at[0], "lon": at[1]} for key, at in (("from", start), ("to", end))
    }
    usual = {"format": 1, "kind": "passage", "vessel": "container-sasa", "depart": made.START, "effort": 0.3}
    return build_scenario(usual | ends | keys, "test", folder)


def in_calm(start, end, **keys):
    return routing.plan(passage(start, end, weather_model="calm", **keys), use_cache=False)


def weather(folder, lat, lon, hours=(0, 12, 24, 36, 48, 60, 72, 96), **fields):
    """Waves from the west, unless `fields` differ. A field may be a function of hour, lat and lon."""
    grid = np.meshgrid(hours, lat, lon, indexing="ij")
    fields = {"swh": 1.0, "mwd": 270.0, "pp1d": 9.0, "u10": 0.0, "v10": 0.0} | fields
    values = {name: field(*grid) if callable(field) else field for name, field in fields.items()}
    return routing.load_forecast(made.netcdf(folder / "made.nc", hours=hours, lat=lat, lon=lon, **values))


def length_nm(start, end):
    return SPHERE.inv(start[1], start[0], end[1], end[0])[2] / 1852


def line_of(positions, step_nm=0.5):
    """Great circles by PROJ, as one (lon, lat) line whose longitudes do not jump."""
    points = [positions[0][::-1]]
    for start, end in pairwise(positions):
        count = int(length_nm(start, end) / step_nm) + 1
        points += [*SPHERE.npts(start[1], start[0], end[1], end[0], count), end[::-1]]
    lon, lat = np.array(points).T
    return shapely.LineString(np.column_stack([np.unwrap(lon, period=360), lat]))


def track_of(plan):
    return line_of([(row.lat, row.lon) for row in plan.track])


def off_land_nm(line):
    """The least distance to land, on a plane fitted to the line's highest latitude."""
    west, south, east, north = line.bounds
    land = land_in(Area(south, west, north, east).widened(30))
    scale = np.array([np.cos(np.radians(max(-south, north))), 1]) * 60
    land, line = (shapely.transform(shape, lambda xy: xy * scale) for shape in (land, line))
    return shapely.STRtree(land).query_nearest(line, return_distance=True)[1].min(initial=np.inf)


def audit(result):
    """The rows add up to the totals, move as fast as they say, and are no worse than the baseline."""
    for plan in filter(None, [result.best, result.baseline, *result.front]):
        hours = np.array(
            [(after.time - row.time).total_seconds() / 3600 for row, after in pairwise(plan.track)]
        )
        moved_nm = [
            length_nm((row.lat, row.lon), (after.lat, after.lon)) for row, after in pairwise(plan.track)
        ]
        rows = plan.track[:-1]
        assert (plan.track[0].time, plan.track[-1].time) == (plan.depart, plan.arrive)
        assert 0 < hours.min() <= hours.max() <= 1
        assert moved_nm == pytest.approx(hours * [row.speed_kn for row in rows], abs=0.02)
        assert sum(moved_nm) == pytest.approx(plan.distance_nm, rel=1e-5)
        assert hours @ [row.fuel_kg_h for row in rows] / 1000 == pytest.approx(plan.fuel_t, rel=1e-3)
        assert sum(leg.fuel_t for leg in plan.legs) == pytest.approx(plan.fuel_t)
        assert all(-180 <= row.lon <= 180 for row in plan.track)
        assert {leg.arrive for leg in plan.legs} <= {row.time for row in plan.track}
    if result.baseline and not result.best.ensemble:
        assert result.best.score <= result.baseline.score * (1 + 1e-9)
    for quicker, slower in pairwise(result.front if not result.best.ensemble else []):
        assert quicker.arrive < slower.arrive
        assert quicker.fuel_t > slower.fuel_t
    assert any("Depths, canals" in warning for warning in result.warnings)
    return result.best
