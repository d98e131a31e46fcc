"""Checking one snapshot's alternatives, results and indexes as the database holds them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from topsis_rad.errors import MAX_FAULTS
from topsis_rad.operations.codecs.digests import alternative_digests
from topsis_rad.operations.scope import Scope
from topsis_rad.operations.verification.snapshot_checks import (
    DAMAGE,
    Contents,
    Discrepancy,
    check_contents,
)
from topsis_rad.settings import MOST_CRITERIA
from topsis_rad.store.blocks import BLOCK_SEATS, read_frozen_entries, slot_count, unpack_values
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.records import Records, is_stored_as_written, read_records
from topsis_rad.store.seats import seats_of
from topsis_rad.text import quote

_EVERY_POSITION = range(2**31)


@dataclass(frozen=True)
class Header:
    """An evaluation's row. JSON that cannot be read is empty."""

    pk: int
    version: int
    restates: int | None
    digest: str
    manifest: dict[str, Any]
    slots: dict[str, int]

    @property
    def rows(self) -> int:
        try:
            return int(sum(self.manifest["counts"].values()))
        except DAMAGE:
            return 0


def check_stored_contents(scope: Scope, problem: ProblemRow, header: Header) -> list[Discrepancy]:
    try:
        return list(islice(_check(scope, problem, header), MAX_FAULTS))
    except DAMAGE:
        detail = f"The alternatives or results of version {header.version} are missing or damaged."
        return [Discrepancy("contents_unreadable", detail, header.version)]


def _check(scope: Scope, problem: ProblemRow, header: Header) -> Iterator[Discrepancy]:
    version, criteria = header.version, list(header.slots)
    if slot_count(header.slots) > MOST_CRITERIA:  # a damaged slot must not size a table
        raise ValueError("not the slots of a problem")
    scope.wait_for_memory(header.rows, len(criteria))
    records = read_records(scope.session, header.pk, _EVERY_POSITION)
    entries = read_frozen_entries(scope.session, problem.pk, records, details=True)
    positions = sorted(range(len(entries)), key=lambda position: entries[position].key)
    entries = [entries[position] for position in positions]
    keys = [entry.key for entry in entries]
    values = unpack_values([entry.packed_values for entry in entries], criteria, header.slots)
    texts = [(entry.key, entry.name, entry.notes, entry.attributes) for entry in entries]
    digests = alternative_digests(texts, criteria, values)

    # The digest that was stored beside each alternative tells which one changed.
    for entry, digest in zip(entries, digests, strict=True):
        if entry.digest != digest:
            detail = (
                f"In version {version}, the data of {quote(entry.key)} is not as it was stored."
            )
            yield Discrepancy("alternative_altered", detail, version, entry.key)
    by_key = records.take(positions)
    contents = Contents(keys, b"".join(digests), criteria, values, by_key["outcome"].copy())
    yield from check_contents(header.manifest, contents, version)

    if not _is_in_result_order(records):
        detail = f"The results of version {version} are out of order."
        yield Discrepancy("results_reordered", detail, version)
    if not is_stored_as_written(scope.session, header.pk, records) or not _is_addressed(
        scope, problem, keys, by_key
    ):
        detail = f"Looking an alternative up in version {version} would not find its own data."
        yield Discrepancy("index_altered", detail, version)


def _is_in_result_order(records: Records) -> bool:
    outcomes = records["outcome"]
    order = np.lexsort((records["row"], outcomes["rank"], outcomes["status"]))
    return np.array_equal(order, np.arange(len(records)))


def _is_addressed(scope: Scope, problem: ProblemRow, keys: Sequence[str], by_key: Records) -> bool:
    """Whether what readers assume of seats, rows and blocks holds."""
    seats = seats_of(scope.session, problem.pk, keys)
    runs = by_key["seat"] // BLOCK_SEATS
    block_of_run = dict(zip(runs.tolist(), by_key["block"].tolist(), strict=True))
    return (
        [seats[key].number for key in keys if key in seats] == by_key["seat"].tolist()
        and np.array_equal(by_key["row"], np.arange(len(keys)))
        and [block_of_run[run] for run in runs.tolist()] == by_key["block"].tolist()
    )
