"""Refusals, in the user's terms. The API maps each kind to a status, the command to an exit."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Self

from topsis_rad import __version__

MAX_FAULTS = 100
_SUMMARIZED_FAULTS = 3

# What reading damaged data can raise.
DAMAGE = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input, at a JSON Pointer into it."""

    pointer: str
    detail: str


class ServiceError(Exception):
    """A refusal. `code` is for programs; `detail` names the cause and the cure."""

    default_code = "error"

    def __init__(self, detail: str, *, code: str = "", faults: Iterable[Fault] = ()) -> None:
        super().__init__(detail)
        self.detail = detail
        self.code = code or self.default_code
        self.faults = list(islice(faults, MAX_FAULTS))


class UnreadableError(ServiceError):
    default_code = "unreadable"


class UnauthenticatedError(ServiceError):
    default_code = "unauthenticated"


class ForbiddenError(ServiceError):
    default_code = "forbidden"


class NotFoundError(ServiceError):
    default_code = "not_found"


class ConflictError(ServiceError):
    default_code = "conflict"


class StaleError(ServiceError):
    default_code = "precondition_failed"


class TooLargeError(ServiceError):
    default_code = "too_large"


class UnsupportedFormatError(ServiceError):
    default_code = "unsupported_media_type"


class UnavailableError(ServiceError):
    default_code = "unavailable"


class NewerFormatError(UnavailableError):
    """Something that a later release stored, which this one would misread."""

    default_code = "format_newer"

    def __init__(self, cause: str) -> None:
        super().__init__(
            f"{cause}, which topsis-rad {__version__} does not know. If a newer release wrote it, "
            "upgrade topsis-rad."
        )


class InvalidError(ServiceError):
    default_code = "invalid"

    @classmethod
    def at(cls, where: str, detail: str, *, code: str = "") -> Self:
        return cls(detail, code=code, faults=[Fault(where, detail)])


def pointer(*path: str | int) -> str:
    """The JSON Pointer (RFC 6901) of a path."""
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def refuse(faults: Iterable[Fault], *, code: str = "") -> None:
    """Raise one InvalidError for all the faults, if there are any."""
    found = list(islice(faults, MAX_FAULTS))
    if found:
        raise InvalidError(summarize([fault.detail for fault in found]), code=code, faults=found)


def summarize(details: list[str]) -> str:
    more = " There are more faults besides." if len(details) > _SUMMARIZED_FAULTS else ""
    return " ".join(details[:_SUMMARIZED_FAULTS]) + more


@contextmanager
def faults_under(*path: str | int) -> Iterator[None]:
    """Point the faults raised inside at the part of the request that they are about."""
    try:
        yield
    except ServiceError as error:
        prefix = pointer(*path)
        error.faults = [Fault(prefix + fault.pointer, fault.detail) for fault in error.faults]
        raise
