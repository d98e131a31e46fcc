"""The one way that alternatives are written: by key, into seats.

A caller of `upsert` or `remove` must call `audit_writer.record`, or its transaction cannot commit.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.errors import InvalidError
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.codecs.digests import Texts, alternative_digests
from topsis_rad.operations.limits import check_size
from topsis_rad.operations.problems.value_table import AlternativeInput, Locator, value_table
from topsis_rad.operations.scope import Scope
from topsis_rad.store.blocks import BLOCK_SEATS, CurrentEntries, Entry, pack_values, unpack_values
from topsis_rad.store.models import ProblemRow, new_ids
from topsis_rad.store.seats import Seat, seats_of, write_seats
from topsis_rad.text import quote

MAX_ATTRIBUTES = 200
# Writes go through the seats a stretch at a time, which bounds their memory.
STRETCH_SEATS = 64 * BLOCK_SEATS


@dataclass
class BatchCounts:
    created: int = 0
    updated: int = 0
    unchanged: int = 0
    deleted: int = 0


def upsert(
    scope: Scope,
    problem: ProblemRow,
    items: Sequence[AlternativeInput],
    locate: Locator = lambda _index: (),
    *,
    merge: bool = True,
) -> BatchCounts:
    """Write items with distinct keys: over what is stored if `merge`, or else in its place."""
    values = value_table(criterion_keys(problem), items, locate)
    seats = _take_seats(scope, problem, [item["key"] for item in items])
    counts = BatchCounts()
    for rows in _stretches(seats):
        chosen = [seats[row] for row in rows]
        current = CurrentEntries(scope.session, problem, chosen)
        before = [current[seat] for seat in chosen]
        bases = before if merge else [None] * len(rows)
        after = _entries(problem, [items[row] for row in rows], values[rows], bases)
        changes = {
            seat: new
            for seat, old, new in zip(chosen, before, after, strict=True)
            if old is None or old.digest != new.digest
        }
        pairs = [
            (old, changes[at]) for at, old in zip(chosen, before, strict=True) if at in changes
        ]
        audit_writer.note_changes(scope, problem, pairs)
        current.save(changes)
        created = before.count(None)
        counts.created += created
        counts.updated += len(changes) - created
        counts.unchanged += len(rows) - len(changes)
    return counts


def remove(scope: Scope, problem: ProblemRow, seats: Sequence[Seat]) -> None:
    """Delete the alternatives in these seats. The seats stay theirs, for their history."""
    numbers = [seat.number for seat in seats]
    for rows in _stretches(numbers):
        vacated = dict.fromkeys(numbers[row] for row in rows)
        current = CurrentEntries(scope.session, problem, vacated)
        audit_writer.note_changes(scope, problem, [(current[seat], None) for seat in vacated])
        current.save(vacated)
    write_seats(scope.session, problem.pk, changed=[seat._replace(id=None) for seat in seats])
    problem.alternative_count -= len(seats)


def criterion_keys(problem: ProblemRow) -> list[str]:
    return [criterion["key"] for criterion in problem.criteria]


def _take_seats(scope: Scope, problem: ProblemRow, keys: Sequence[str]) -> list[int]:
    """Each key's seat. A key that is new or returning gets a new id."""
    ordered = sorted(keys)
    found = seats_of(scope.session, problem.pk, ordered) if problem.seat_count else {}
    unseated = [key for key in ordered if key not in found]
    vacant = [seat for seat in found.values() if seat.id is None]
    if arriving := len(unseated) + len(vacant):
        problem.alternative_count += arriving
        check_size(
            scope.settings, criteria=len(problem.criteria), alternatives=problem.alternative_count
        )
        ids = iter(new_ids("alt", arriving))
        new = [Seat(key, next(ids), at) for at, key in enumerate(unseated, problem.seat_count)]
        returning = [seat._replace(id=next(ids)) for seat in vacant]
        write_seats(scope.session, problem.pk, new=new, changed=returning)
        problem.seat_count += len(new)
        found.update(zip(unseated, new, strict=True))
    return [found[key].number for key in keys]


def _stretches(seats: Sequence[int]) -> Iterator[list[int]]:
    """The indices of `seats`, in the order of the seats, a stretch at a time."""
    if seats:
        numbers = np.array(seats)
        rows = numbers.argsort()
        for stretch in np.split(rows, np.flatnonzero(np.diff(numbers[rows] // STRETCH_SEATS)) + 1):
            yield stretch.tolist()


def _entries(
    problem: ProblemRow,
    items: Sequence[AlternativeInput],
    values: Floats,
    bases: Sequence[Entry | None],
) -> list[Entry]:
    """Each item laid over its base."""
    criteria = criterion_keys(problem)
    has_gaps = np.flatnonzero(np.isnan(values).any(axis=1)).tolist()
    if inherited := {row: base.packed_values for row in has_gaps if (base := bases[row])}:
        rows = list(inherited)
        stored = unpack_values(list(inherited.values()), criteria, problem.slots)
        named = [list(map(items[row].get("values", {}).__contains__, criteria)) for row in rows]
        values[rows] = np.where(named, values[rows], stored)
    texts = list(map(_merged_texts, items, bases))
    digests = alternative_digests(texts, criteria, values)
    packed = pack_values(values, criteria, problem.slots)
    return [Entry(*at, digest, row) for at, digest, row in zip(texts, digests, packed, strict=True)]


def _merged_texts(item: AlternativeInput, base: Entry | None) -> Texts:
    name, notes, attributes = (base.name, base.notes, base.attributes) if base else (None, {}, {})
    if "notes" in item:
        notes = _merged(notes, item["notes"])
    if "attributes" in item:
        attributes = _merged(attributes, item["attributes"])
    if len(attributes) > MAX_ATTRIBUTES:
        raise InvalidError(
            f"{quote(item['key'])} would have {len(attributes)} attributes, and may have at most "
            f"{MAX_ATTRIBUTES}. Remove some by setting them to null.",
            code="limit_exceeded",
        )
    return item["key"], item.get("name", name), notes, attributes


def _merged(stored: Mapping[str, str], changes: Mapping[str, str | None]) -> dict[str, str]:
    return {key: text for key, text in {**stored, **changes}.items() if text is not None}
