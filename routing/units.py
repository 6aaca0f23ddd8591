"""Constants, and the array types that annotations use."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]

M_PER_NM = 1852.0
S_PER_H = 3600.0
MS_PER_KN = M_PER_NM / S_PER_H
GRAVITY_MS2 = 9.81
SEAWATER_KG_M3 = 1025.0
AIR_KG_M3 = 1.226
