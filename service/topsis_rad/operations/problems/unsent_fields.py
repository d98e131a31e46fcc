"""Keeps what a PATCH leaves out because its client was written before those fields."""

from collections.abc import Mapping, Sequence

from topsis_rad.engine.checks.levels import UPPER_LEVELS
from topsis_rad.engine.model import Criterion, Level
from topsis_rad.errors import InvalidError, pointer
from topsis_rad.operations.documents import Document
from topsis_rad.text import quote

_CRITERION_FIELDS = ("group", "min", "max", "source", "aggregate", "min_count")


def criteria_as_changed(stored: Sequence[Criterion], sent: Sequence[Document]) -> list[Criterion]:
    """Make criteria of the fields that were sent, and of those that the stored ones keep."""
    earlier = {old.key: old for old in stored}
    if not any(name in fields for fields in sent for name in _CRITERION_FIELDS):
        earlier |= _under_new_keys(earlier, sent)
    return [
        Criterion(**{**_fields_of(earlier.get(fields["key"]), _CRITERION_FIELDS), **fields})
        for fields in sent
    ]


def level_as_changed(stored: Level | None, sent: Document, *, is_target: bool) -> Level:
    """Make a level of the fields that were sent. Only a target keeps its upper levels."""
    kept = ("optional", *UPPER_LEVELS) if is_target else ("optional",)
    return Level(**{**_fields_of(stored, kept), **sent})


def _under_new_keys(
    stored: Mapping[str, Criterion], sent: Sequence[Document]
) -> dict[str, Criterion]:
    """Pair each new key with a dropped criterion of the same direction and weight, in order.

    It refuses what could be a group's member under another key and weight.
    """
    keys = {fields["key"] for fields in sent}
    dropped = [old for key, old in stored.items() if key not in keys]
    paired, unpaired = {}, []
    for index, fields in enumerate(sent):
        if fields["key"] not in stored:
            likeness = (fields["direction"], fields["weight"])
            if alike := [old for old in dropped if (old.direction, old.weight) == likeness]:
                paired[fields["key"]] = alike[0]
                dropped.remove(alike[0])
            else:
                unpaired.append(index)
    if unpaired and (members := [old for old in dropped if old.group]):
        raise InvalidError.at(
            pointer("criteria", unpaired[0], "group"),
            f"{quote(sent[unpaired[0]]['key'])} may be taking the place of {quote(members[0].key)} "
            f"in the group {quote(members[0].group or '')}. Send its group, or null for none. "
            "Or change a key and a weight in separate requests.",
        )
    return paired


def _fields_of(rule: Criterion | Level | None, names: Sequence[str]) -> Document:
    return {name: getattr(rule, name) for name in names} if rule else {}
