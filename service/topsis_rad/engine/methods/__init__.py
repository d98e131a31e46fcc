"""The registry of methods. Ask a method what it does, and never compare its name.

Start at `description.py`, which says what a method must declare. To add one, describe it in a
module of this folder and list it here.
"""

from collections.abc import Mapping

from topsis_rad.engine.methods.classic import CLASSIC
from topsis_rad.engine.methods.description import Method
from topsis_rad.engine.methods.fixed_bounds import FIXED_BOUNDS
from topsis_rad.engine.methods.rad import TOPSIS_RAD

__all__ = ["CLASSIC", "DEFAULT_METHOD", "METHODS", "TOPSIS_RAD", "Method"]

METHODS: Mapping[str, Method] = {
    method.name: method for method in (TOPSIS_RAD, FIXED_BOUNDS, CLASSIC)
}
DEFAULT_METHOD = TOPSIS_RAD
