"""Fuel burnt by a plant of equal engines: Kjølleberg (2015), eq. 3.16-3.18."""

import numpy as np
from numpy.typing import ArrayLike

from routing.ship.pchip import pchip
from routing.ship.vessel import Engines
from routing.units import Floats


def fuel_kg_h(engines: Engines, power_kw: ArrayLike, on_dp: bool = False) -> Floats:
    """Engines come on line as the load rises, and share it evenly. On DP one more runs as a spare."""
    power = np.asarray(power_kw)
    needed = np.maximum(np.ceil(power / (engines.next_engine_load * engines.rated_kw)), 1)
    running = np.minimum(needed + on_dp, engines.count)
    load = np.clip(power / (running * engines.rated_kw), engines.load[0], engines.load[-1])
    return np.asarray(power * pchip(load, engines.load, engines.sfc_g_kwh) / 1000)
