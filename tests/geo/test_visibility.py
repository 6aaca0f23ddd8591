"""The visibility graph, against Dijkstra over every pair of vertices that shapely finds clear."""

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import dijkstra

from routing.geo.visibility import VisibilityGraph

LIMITS = shapely.box(-30, -30, 130, 130)


def islands(random):
    """Ragged stars, some run together."""
    stars = []
    for centre in random.uniform(10, 90, (9, 2)):
        angle = (np.arange(9) + random.uniform(0, 0.9, 9)) * 2 * np.pi / 9
        rays = np.column_stack([np.cos(angle), np.sin(angle)]) * random.uniform(3, 20, (9, 1))
        stars.append(shapely.Polygon(centre + rays))
    return shapely.union_all(stars)


def brute_force(land, ends):
    points = np.vstack([ends, np.unique(shapely.get_coordinates(land), axis=0)])
    first, second = np.triu_indices(len(points), 1)
    lines = shapely.linestrings(np.stack([points[first], points[second]], axis=1))
    inland = land.buffer(-1e-7)
    shapely.prepare(inland)
    lengths = np.zeros((len(points), len(points)))
    lengths[first, second] = np.where(shapely.intersects(inland, lines), 0, shapely.length(lines))
    return dijkstra(lengths, directed=False, indices=range(len(ends)))


@pytest.mark.parametrize("seed", range(15))
def test_paths_among_random_islands_are_clear_and_shortest(seed):
    random = np.random.default_rng(seed)
    land, ends = islands(random), random.uniform(0, 100, (30, 2))
    ends = ends[~shapely.intersects_xy(land, *ends.T)][:8]
    graph, shortest = VisibilityGraph(land, LIMITS), brute_force(land, ends)
    for start, end in zip(*np.triu_indices(len(ends), 1), strict=True):
        path = graph.shortest_path(ends[start], ends[end])
        if np.isinf(shortest[start, end]):
            assert path is None
        else:
            assert not shapely.LineString(path).intersects(land)
            assert shapely.LineString(path).length == pytest.approx(shortest[start, end], abs=0.01)


@pytest.mark.parametrize("land", [shapely.box(40, 40, 60, 60), shapely.box(40, 40, 60, 60).buffer(5)])
def test_a_line_through_two_corners_does_not_slip_through_the_island(land):
    path = VisibilityGraph(land, LIMITS).shortest_path(np.array([0.0, 0.0]), np.array([100.0, 100.0]))
    assert not shapely.LineString(path).intersects(land)


def test_there_is_no_path_into_a_lagoon_or_onto_land():
    graph = VisibilityGraph(shapely.box(20, 20, 80, 80).difference(shapely.box(40, 40, 60, 60)), LIMITS)
    assert graph.shortest_path(np.zeros(2), np.array([50.0, 50.0])) is None
    assert graph.shortest_path(np.zeros(2), np.array([30.0, 30.0])) is None


def test_open_water_is_crossed_in_one_line():
    path = VisibilityGraph(shapely.Polygon(), LIMITS).shortest_path(np.zeros(2), np.ones(2))
    assert path.tolist() == [[0, 0], [1, 1]]
