"""ED50 to WGS84, against PROJ."""

import random

import pytest
from pyproj import Geod, Transformer

from routing.geo.datums import ed50_to_wgs84


@pytest.mark.parametrize(
    ("code", "lats", "lons", "within_m"),
    [
        (1311, (50, 61.9), (-10, 10), 0.3),
        (1612, (62, 80), (0, 35), 0.3),
        (1133, (36, 47), (-9, 28), 0.5),
        (1613, (56.1, 61.9), (1.4, 10), 3),  # Norway's own for the North Sea, which is not the one used
    ],
)
def test_the_shift_is_that_of_the_epsg_transformation(code, lats, lons, within_m):
    draw, proj = random.Random(code), Transformer.from_pipeline(f"EPSG:{code}")
    for _ in range(100):
        ed50 = draw.uniform(*lats), draw.uniform(*lons)
        ours, theirs = ed50_to_wgs84(*ed50), proj.transform(*ed50)
        assert Geod(ellps="WGS84").inv(*ours[::-1], *theirs[::-1])[2] < within_m
