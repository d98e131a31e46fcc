"""The audit bundle: an evaluation with all its inputs and results, as one JSON document."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import orjson

from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.evaluations.snapshots import (
    Snapshot,
    read_entries,
    read_records,
    results_of,
)
from topsis_rad.operations.problems.value_table import values_by_key
from topsis_rad.operations.scope import Scope
from topsis_rad.store.blocks import unpack_values

FORMAT = "topsis-rad-audit-bundle"
FORMAT_VERSION = 1
FIELDS = ("format", "format_version", "digest", "evaluation", "results", "alternatives")
STRETCH = 2_000


@dataclass
class FrozenAlternative:
    key: str
    name: str | None
    values: dict[str, float | None]
    notes: dict[str, str]
    attributes: dict[str, str]


class SnapshotRows:
    """A snapshot's rows in result order. They are unpacked as they are used, to spare memory."""

    def __init__(self, scope: Scope, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self._records = read_records(scope, snapshot)
        self._entries = read_entries(scope, snapshot, self._records)

    @property
    def has_names(self) -> bool:
        return any(entry.name for entry in self._entries)

    @property
    def has_notes(self) -> bool:
        return any(entry.notes for entry in self._entries)

    def results(self) -> Iterator[Result]:
        for rows in self._stretches():
            yield from results_of(self.snapshot, self._records[rows], self._entries[rows])

    def alternatives(self) -> Iterator[FrozenAlternative]:
        # An alternative's digest covers all its values, even those that a locked profile ignores.
        slots = self.snapshot.row.slots
        criteria = list(slots)
        for rows in self._stretches():
            entries = self._entries[rows]
            table = unpack_values([entry.packed_values for entry in entries], criteria, slots)
            for entry, values in zip(entries, values_by_key(criteria, table), strict=True):
                yield FrozenAlternative(
                    entry.key, entry.name, values, entry.notes, entry.attributes
                )

    def rows(self) -> Iterator[tuple[Result, Mapping[str, float | None]]]:
        """Each result with the values behind it."""
        return zip(self.results(), (each.values for each in self.alternatives()), strict=True)

    def _stretches(self) -> Iterator[slice]:
        return (slice(at, at + STRETCH) for at in range(0, len(self._entries), STRETCH))


def write_bundle(contents: SnapshotRows) -> bytes:
    """It holds nothing that its digest does not vouch for."""
    row = contents.snapshot.row
    head = dict(zip(FIELDS, (FORMAT, FORMAT_VERSION, row.digest, row.manifest), strict=False))
    output = io.BytesIO()
    output.write(orjson.dumps(head).removesuffix(b"}"))
    for name, items in (("results", contents.results()), ("alternatives", contents.alternatives())):
        output.write(f',"{name}":['.encode())
        output.writelines(b"," * bool(at) + orjson.dumps(item) for at, item in enumerate(items))
        output.write(b"]")
    output.write(b"}\n")
    return output.getvalue()
