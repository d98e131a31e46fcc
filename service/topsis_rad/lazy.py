"""An attribute that is computed at its first use."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Computed = TypeVar("Computed")


class cached_property(Generic[Computed]):  # noqa: N801
    """Compute an attribute at its first use and keep it, without taking a lock.

    Python 3.11's own takes one lock for all instances. A request would then wait for another's
    computation, which may itself be waiting for the large-request lock.
    """

    def __init__(self, compute: Callable[[Any], Computed]) -> None:
        self._compute = compute

    def __get__(self, instance: object, owner: type | None = None) -> Computed:
        value = vars(instance)[self._compute.__name__] = self._compute(instance)
        return value
