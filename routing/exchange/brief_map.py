"""The voyage brief's map: where land, track, grid and names go on a Mercator sheet, in pixels."""

import itertools
import math
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from routing.exchange import mercator
from routing.exchange.plain_text import plain
from routing.exchange.voyage import Voyage
from routing.geo.coast import Detail, polygons_of
from routing.geo.sphere import NM_PER_DEG, Area, wrap_lon
from routing.units import Floats

WIDTH_PX, HEIGHT_PX = 720, 380
_MARGIN_PX = (80, 40)
_LEAST_WIDTH_DEG = 0.3
_LETTER_PX, _LINE_PX, _MARK_PX = 7.0, 14.0, 9.0
_LONGEST_LABEL = 24
_SHORTEST_ARROWED_PX = 44
_GRID_STEPS_MIN = (2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600)


class Mark(NamedTuple):
    """A place, and where its name is anchored. `kind` is `port`, `stop` or `skipped`."""

    kind: str
    number: str
    name: str
    x: float
    y: float
    name_x: float
    name_y: float
    anchor: str


class BriefMap:
    """All that the template draws."""

    width, height = WIDTH_PX, HEIGHT_PX

    def __init__(self, voyage: Voyage) -> None:
        self._voyage, track = voyage, voyage.plan.track
        self._skipped = [site for site in voyage.result.sites if site.name in voyage.plan.skipped]
        lons = np.unwrap([row.lon for row in track], period=360)
        self._middle_lon = float(lons.min() + lons.max()) / 2
        line = mercator.project([row.lat for row in track], lons)
        shown = np.vstack([line, *(self._on_plane(site.lat, site.lon) for site in self._skipped)])
        size = np.array([WIDTH_PX, HEIGHT_PX])
        tightest = (np.ptp(shown, axis=0) / (size - 2 * np.array(_MARGIN_PX))).max()
        self._deg_per_px = max(float(tightest), _LEAST_WIDTH_DEG / WIDTH_PX)
        self._centre = (shown.min(axis=0) + shown.max(axis=0)) / 2
        (west, low), (east, high) = (self._centre + side * size / 2 * self._deg_per_px for side in (-1, 1))
        self._area = Area(float(mercator.latitude(low)), west, float(mercator.latitude(high)), east)
        self._line = self._to_px(line)

    def track(self) -> str:
        """The track as path data."""
        return _path(shapely.get_coordinates(shapely.simplify(self._line_shape(), 0.1)))

    def land(self) -> str:
        """The land as path data, less what is too small to print."""
        height_deg = self._area.north - self._area.south
        detail: Detail = "h" if height_deg < 5 else "i" if height_deg < 20 else "l"
        land = shapely.transform(mercator.land(self._area.widened(height_deg), detail), self._to_px)
        land = polygons_of(shapely.simplify(land[shapely.area(land) > 0.5], 0.3))
        return "".join(f"{_path(shapely.get_coordinates(ring))}Z" for ring in shapely.get_rings(land))

    def turns(self) -> list[list[float]]:
        """The waypoints at sea."""
        return [
            self._at(one.lat, one.lon).round(1).tolist() for one in self._voyage.waypoints if not one.place
        ]

    def arrows(self) -> list[tuple[float, float, int]]:
        """Place and angle of an arrowhead on each longer leg; off its middle, as it may be sailed back."""
        line, found = self._line_shape(), []
        sailed_px = np.concatenate([[0], np.hypot(*np.diff(self._line, axis=0).T).cumsum()])
        plan = self._voyage.plan
        times = [row.time.timestamp() for row in plan.track]
        ends = [plan.depart, *(call.arrive for call in plan.stops), plan.arrive]
        for start_px, end_px in itertools.pairwise(
            np.interp([one.timestamp() for one in ends], times, sailed_px)
        ):
            if end_px - start_px > _SHORTEST_ARROWED_PX:
                back, tip = (line.interpolate(0.45 * start_px + 0.55 * end_px + step) for step in (-1, 0))
                angle_deg = math.degrees(math.atan2(tip.y - back.y, tip.x - back.x))
                found.append((round(tip.x, 1), round(tip.y, 1), round(angle_deg)))
        return found

    def marks(self) -> list[Mark]:
        """The places. Each name takes the side on which it hides the least."""
        points, order = self._voyage.waypoints, self._voyage.plan.stops
        places = {
            (point.lat, point.lon): (
                "stop" if point.calls else "port",
                str(order.index(point.calls[0]) + 1) if point.calls else "",
                point.place,
            )
            for point in reversed(points)
            if point.place
        }
        places = {(site.lat, site.lon): ("skipped", "", site.name) for site in self._skipped} | places
        spots = [self._at(*position) for position in places]
        taken = [shapely.box(*(spot - _MARK_PX), *(spot + _MARK_PX)) for spot in spots]
        marks = []
        for spot, (kind, number, name) in zip(spots, places.values(), strict=True):
            name = plain(name)
            name = name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"
            taken.append(self._room_for(name, spot, taken))
            # The font's widths are not known, so a name is held by the end that is nearest to its place.
            left, top, right, bottom = taken[-1].bounds
            anchor = "start" if left > spot[0] else "end" if right < spot[0] else "middle"
            x, y, name_x, name_y = np.round(
                [*spot, np.clip(spot[0], left, right), (top + bottom) / 2], 1
            ).tolist()
            marks.append(Mark(kind, number, name, x, y, name_x, name_y, anchor))
        return marks

    def parallels(self) -> list[tuple[float, str]]:
        """Height and name of each line of latitude."""
        lats = _round_degrees(self._area.south, self._area.north, 5)
        lines = [(round(float(self._at(lat, 0)[1]), 1), _degree_words(lat, "NS")) for lat in lats]
        return [line for line in lines if _LINE_PX < line[0] < HEIGHT_PX - 3 * _LINE_PX]

    def meridians(self) -> list[tuple[float, str]]:
        """Place and name of each line of longitude."""
        return [
            (round(float(self._to_px(np.array([lon, 0]))[0]), 1), _degree_words(float(wrap_lon(lon)), "EW"))
            for lon in _round_degrees(self._area.west, self._area.east, 7)
        ]

    def scale(self) -> tuple[float, str]:
        """Length and name of a bar, true at the middle of the map."""
        lat = float(mercator.latitude(self._centre[1]))
        nm_per_px = self._deg_per_px * NM_PER_DEG * math.cos(math.radians(lat))
        power = 10.0 ** math.floor(math.log10(120 * nm_per_px))
        length_nm = max(step * power for step in (1, 2, 5) if step * power <= 120 * nm_per_px)
        return round(length_nm / nm_per_px, 1), f"{length_nm:g} nm at {_degree_words(round(lat), 'NS')}"

    def _room_for(self, name: str, spot: Floats, taken: list[shapely.Polygon]) -> shapely.Polygon:
        half = np.array([len(name) * _LETTER_PX, _LINE_PX]) / 2
        sides = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)])
        middles = spot + sides * (half + (_MARK_PX + 2) / np.hypot(*sides.T)[:, None])
        sheet, line = shapely.box(0, 0, WIDTH_PX, HEIGHT_PX), self._line_shape()

        def hidden_px2(box: shapely.Polygon) -> int:
            covered = shapely.area(shapely.intersection(box, taken)).sum() + box.difference(sheet).area
            return round(float(covered) + 2 * box.intersection(line).length) // 5

        boxes: list[shapely.Polygon] = [shapely.box(*(middle - half), *(middle + half)) for middle in middles]
        return min(boxes, key=hidden_px2)

    def _line_shape(self) -> shapely.LineString:
        return shapely.LineString(np.vstack([self._line, self._line[-1]]))  # a track may be a single row

    def _on_plane(self, lat: float, lon: float) -> Floats:
        return mercator.project([lat], wrap_lon([lon], self._middle_lon))

    def _at(self, lat: float, lon: float) -> Floats:
        return np.asarray(self._to_px(self._on_plane(lat, lon))[0])

    def _to_px(self, points: Floats) -> NDArray[np.float64]:
        return np.asarray(
            (points - self._centre) / self._deg_per_px * (1, -1) + (WIDTH_PX / 2, HEIGHT_PX / 2)
        )


def _path(points: Floats) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist())


def _round_degrees(low: float, high: float, most: int) -> list[float]:
    step = next((step for step in _GRID_STEPS_MIN if (high - low) * 60 / step <= most), 5400) / 60
    return [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _degree_words(degrees: float, sides: str) -> str:
    whole, minutes = divmod(round(abs(degrees) * 60), 60)
    side = "" if (whole, minutes) in ((0, 0), (180, 0)) else sides[degrees < 0]
    return f"{whole}°{minutes:02}′{side}" if minutes else f"{whole}°{side}"
