"""The arrays that pass between the layers. In a table of values, NaN is missing."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.int64]

# What scoring gives for one alternative. It is stored and digested as these bytes, so a change
# needs a migration and a new manifest format.
OUTCOME = np.dtype(
    [
        ("status", "u1"),
        ("rank", "<u4"),
        ("score", "<f8"),
        ("distance_to_ideal", "<f8"),
        ("distance_to_anti_ideal", "<f8"),
    ]
)
Outcomes = NDArray[np.void]

# Differences and column sums of numbers up to this size still fit in a float.
MAX_MAGNITUDE = 1e300
# A criterion is scored once more for each group above it.
MAX_GROUP_DEPTH = 20
