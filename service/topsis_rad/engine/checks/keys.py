"""Checks that lists and maps name each key once, and only known ones."""

from collections.abc import Iterator, Mapping, Sequence

from topsis_rad.errors import Fault, pointer
from topsis_rad.text import quote, quote_all


def repeated_keys(keys: Sequence[str], field: str) -> Iterator[Fault]:
    """Yield a fault for each key that repeats an earlier one in the request's list `field`."""
    if len(set(keys)) == len(keys):
        return
    first_seen: dict[str, int] = {}
    for index, key in enumerate(keys):
        first = first_seen.setdefault(key, index)
        if first != index:
            yield Fault(
                pointer(field, index, "key"),
                f"The key {quote(key)} is in {field} twice, at {first} and {index}. "
                "Give each its own key.",
            )


def unknown_criterion(key: str, known: Sequence[str], groups: Sequence[str] = ()) -> str:
    """The message for a key that names no criterion, and none of the `groups` that would do too."""
    if groups:
        return (
            f"There is no criterion or group {quote(key)}. The criteria are {quote_all(known)}, "
            f"and the groups are {quote_all(groups)}."
        )
    return f"There is no criterion {quote(key)}. The criteria are {quote_all(known)}."


def unknown_group(key: str, known: Sequence[str]) -> str:
    """The message for a key that names no group."""
    groups = f"The groups are {quote_all(known)}." if known else "There are no groups."
    return f"There is no group {quote(key)}. {groups}"


def coverage_faults(
    given: Mapping[str, object], field: str, criteria: Sequence[str], groups: Sequence[str] = ()
) -> Iterator[Fault]:
    """Yield a fault for each criterion or group that `given` lacks, and each unknown key in it."""
    for kind, keys in (("criterion", criteria), ("group", groups)):
        for key in keys:
            if key not in given:
                yield Fault(
                    pointer(field, key),
                    f"The {field} leave out the {kind} {quote(key)}; they must cover every one.",
                )
    known = {*criteria, *groups}
    for key in given:
        if key not in known:
            detail = f"{unknown_criterion(key, criteria, groups)} Remove it from the {field}."
            yield Fault(pointer(field, key), detail)
