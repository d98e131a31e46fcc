"""The arrays that pass between the layers. In a table of values, NaN is missing."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.int64]

# Differences and column sums of numbers up to this size still fit in a float.
MAX_MAGNITUDE = 1e300
