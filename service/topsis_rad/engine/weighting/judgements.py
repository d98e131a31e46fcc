"""The limit and the check shared by the weighting methods that take a buyer's judgements."""

from collections.abc import Iterator, Sequence

from topsis_rad.errors import Fault, pointer
from topsis_rad.text import quote

# The usual scale ends at 9. This leaves room for measured ratios, and keeps the solvers precise.
MAX_RATIO = 1000.0


def repeated_criteria(keys: Sequence[str], field: str) -> Iterator[Fault]:
    """Yield a fault for each key that repeats an earlier one in the request's list `field`."""
    seen: set[str] = set()
    for index, key in enumerate(keys):
        if key in seen:
            yield Fault(pointer(field, index), f"{quote(key)} is in {field} twice. List it once.")
        seen.add(key)
