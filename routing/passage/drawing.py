"""The isochrones and zones of a result, as lines to draw."""

import numpy as np
import shapely

from routing.geo.open_water import LEAST_MARGIN_NM, is_open
from routing.geo.sphere import arc_nm, wrap_lon
from routing.passage.isochrones import GATE, ROUND, SECTOR, TIME, Swept
from routing.passage.problem import Problem
from routing.passage.result import Isochrone, Position, ZoneOutline
from routing.passage.route import as_positions
from routing.passage.scenario import Passage
from routing.units import Floats

_MOST_ISOCHRONES = 16
_MOST_SECTORS_APART = 12
_MOST_CORNERS = 2000


def isochrones_of(problem: Problem, swept: Swept) -> list[Isochrone]:
    """Some of the isochrones, evenly spread."""
    rounds = [
        points[points[:, ROUND] == number]
        for points in swept.points
        for number in np.unique(points[:, ROUND])
    ]
    every = max(round(len(rounds) / _MOST_ISOCHRONES), 1)
    step_nm = swept.outcome.route.length_nm / max(len(rounds), 1)
    shown = [
        Isochrone(
            time=problem.frame.moment(float(np.median(points[:, TIME]))),
            lines=_lines(problem, points, step_nm),
        )
        for points in rounds[every - 1 :: every]
    ]
    return [isochrone for isochrone in shown if isochrone.lines]


def _lines(problem: Problem, points: Floats, step_nm: float) -> list[list[Position]]:
    points = points[np.lexsort((points[:, SECTOR], points[:, GATE]))]
    vectors = [tuple(row) for row in points[:, :3].tolist()]
    joined = (np.diff(points[:, GATE]) == 0) & (np.diff(points[:, SECTOR]) <= _MOST_SECTORS_APART)
    joined &= arc_nm(points[:-1, :3], points[1:, :3]) < 2 * step_nm
    for gap in np.flatnonzero(joined).tolist():
        joined[gap] = is_open(problem.water, vectors[gap], vectors[gap + 1], LEAST_MARGIN_NM)
    lines = np.split(points[:, :3], np.flatnonzero(~joined) + 1)
    return [
        [(round(lat, 3), round(lon, 3)) for lat, lon in as_positions(line)] for line in lines if len(line) > 2
    ]


def outlines_of(passage: Passage) -> list[ZoneOutline]:
    """Each polygon of each zone, simplified where it is very fine."""
    outlines = []
    for zone in passage.zones:
        for polygon in zone.polygons:
            tolerance_deg = 0.002
            while shapely.get_num_coordinates(polygon) > _MOST_CORNERS and tolerance_deg < 1:
                polygon, tolerance_deg = polygon.simplify(tolerance_deg), 2 * tolerance_deg
            rings = [shapely.get_coordinates(ring.segmentize(5.0)) for ring in shapely.get_rings(polygon)]
            corners = [
                list(zip(ring[:, 1].tolist(), wrap_lon(ring[:, 0]).tolist(), strict=True)) for ring in rings
            ]
            outlines.append(ZoneOutline(name=zone.name, cost_factor=zone.cost_factor, rings=corners))
    return outlines
