"""Wind resistance: Blendermann (1994)."""

import math
from typing import NamedTuple

from routing.compiled import kernel
from routing.ship.vessel import Windage
from routing.units import AIR_KG_M3


class DragAreas(NamedTuple):
    """Windage times its drag coefficient, in a form that kernels take."""

    head_m2: float
    stern_m2: float
    side_m2: float
    cross_force: float


def drag_areas(windage: Windage) -> DragAreas:
    """The drag areas of a vessel's windage."""
    return DragAreas(
        windage.frontal_m2 * windage.head_drag,
        windage.frontal_m2 * windage.stern_drag,
        windage.lateral_m2 * windage.side_drag,
        windage.cross_force,
    )


@kernel
def added_wind_resistance_n(areas: DragAreas, speed_ms: float, head_ms: float, beam_ms: float) -> float:
    """Air drag beyond that of still air, which the calm-water curve already holds.

    `head_ms` is the true wind's component from ahead, and `beam_ms` that from either side.
    """
    ahead_ms = speed_ms + head_ms
    apparent_squared = ahead_ms * ahead_ms + beam_ms * beam_ms + 1e-12
    area_m2 = areas.head_m2 if ahead_ms >= 0 else areas.stern_m2
    sin_twice = 2 * ahead_ms * beam_ms / apparent_squared
    deflection = 1 - areas.cross_force / 2 * (1 - area_m2 / areas.side_m2) * sin_twice * sin_twice
    drag = area_m2 * math.sqrt(apparent_squared) * ahead_ms / deflection
    return AIR_KG_M3 / 2 * (drag - areas.head_m2 * speed_ms * speed_ms)
