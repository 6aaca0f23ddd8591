"""Plans to export: solved ones, and passages that are laid out by pyproj."""

from datetime import timedelta
from functools import cache

import numpy as np
from pyproj import Geod

import routing
from routing.result import Leg, Site, TrackRow
from tests.supply.cases import calm, north

SPHERE = Geod(a=6_371_008.8, f=0)
ODD_NAMES = ["=1+1", "<b>", 'A & "B", ]]>', "Bell\x07\x00\nrope\uffff", "7/11", "北海"]


@cache
def supply_run():
    """Two stops in one line, of which the second is waited for."""
    stops = north("Grane", 20, service_h=2), north("Kvitebjørn", 50, service_h=3, open="12:00-20:00")
    return routing.plan(calm(*stops, order="fixed", speed_mode="constant_power", timezone="Europe/Oslo"))


@cache
def coastal_run():
    """From a quay behind the skerries, and back."""
    base = {"name": "Mongstad", "lat": 60.7945, "lon": 5.063}
    return routing.plan(calm({"name": "Troll C", "lat": 60.8863, "lon": 3.6114}, base=base))


@cache
def oddly_named():
    """Every text is awkward. The names are put in afterwards, as a scenario may refuse some."""
    stops = [north(f"S{number}", 5 + 5 * number, service_h=1) for number in range(len(ODD_NAMES))]
    result = routing.plan(calm(*stops, order="fixed"))
    best = result.best
    plan = best.model_copy(
        update={
            "order": ODD_NAMES,
            "stops": [
                one.model_copy(update={"name": n}) for one, n in zip(best.stops, ODD_NAMES, strict=True)
            ],
            "legs": [
                one.model_copy(update={"to": n})
                for one, n in zip(best.legs, [*ODD_NAMES, "Base"], strict=True)
            ],
        }
    )
    texts = {"name": "<script>x</script>\x1b", "vessel": "=A1", "currency": "<i>"}
    settings = result.settings.model_copy(update=texts)
    return result.model_copy(update={"best": plan, "settings": settings, "warnings": ["@<u>\x0b"]})


def passage(*corners, speeds_kn=None, row_nm=10.0):
    """A result without stops that sails great circles between (lat, lon), each at its own speed."""
    result = supply_run()
    time, rows, total_nm = result.best.depart, [], 0.0

    def row(lat, lon, speed_kn):
        position = {"lat": round(lat, 6), "lon": round(lon, 6), "speed_kn": speed_kn}
        return TrackRow(time=time, activity="sail", power_kw=1, fuel_kg_h=1, hs_m=0, **position)

    for start, end, speed_kn in zip(corners, corners[1:], speeds_kn or [12] * len(corners), strict=False):
        course_deg, _, length_m = SPHERE.inv(*start[::-1], *end[::-1])
        count = int(np.ceil(length_m / 1852 / row_nm))
        for step in range(count):
            lon, lat, _ = SPHERE.fwd(*start[::-1], course_deg, length_m * step / count)
            rows.append(row(lat, lon, speed_kn))
            time += timedelta(seconds=round(length_m / 1852 / count / speed_kn * 3600))
        total_nm += length_m / 1852
    rows.append(row(*corners[-1], 0))
    depart = rows[0].time
    leg = Leg(to="There", depart=depart, arrive=time, distance_nm=total_nm, fuel_t=1, target_kn=[])
    totals = {"arrive": time, "duration_h": (time - depart).total_seconds() / 3600, "distance_nm": total_nm}
    plan = result.best.model_copy(update={"order": [], "stops": [], "legs": [leg], "track": rows} | totals)
    sites = [
        Site(name=name, role=role, lat=lat, lon=lon)
        for name, role, (lat, lon) in (("Here", "base", corners[0]), ("There", "end", corners[-1]))
    ]
    return result.model_copy(update={"best": plan, "sites": sites})


def pacific():
    """From off Yokohama to off San Francisco."""
    return passage((34.7, 140.3), (37.7, -122.8))


def staying():
    """No stop is worth the voyage."""
    return routing.plan(calm(north("Far", 50, skip_cost=1)))


def on_the_date_line():
    """A turn at longitude 180 exactly, and another a hair from the equator."""
    return passage((1, 179), (0.5, 180), (0.00001, -179))


EVERY_KIND = [supply_run, coastal_run, oddly_named, pacific, staying, on_the_date_line]
