"""An attribute that is computed at its first use."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Computed = TypeVar("Computed")


class cached_property(Generic[Computed]):  # noqa: N801
    """Python 3.11's own takes one lock for all instances, so that one request would wait for
    another's work, or for a turn that the other holds.
    """

    def __init__(self, compute: Callable[[Any], Computed]) -> None:
        self._compute = compute

    def __get__(self, instance: object, owner: type | None = None) -> Computed:
        value = vars(instance)[self._compute.__name__] = self._compute(instance)
        return value
