"""The one way that alternatives are written: by key, merged over what is stored.

A caller must then call `audit_writer.record`, or its transaction cannot commit.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.model import Criterion, Source
from topsis_rad.errors import Fault, InvalidError, pointer, refuse
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.codecs.digests import alternative_digests
from topsis_rad.operations.documents import criteria_from
from topsis_rad.operations.limits import check_size, check_text
from topsis_rad.operations.periods.staleness import watching_members
from topsis_rad.operations.problems.value_table import AlternativeInput, Locator, value_table
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternative_writer import WriteChunk, open_chunks
from topsis_rad.store.alternatives import AlternativeTexts
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import quote

MAX_ATTRIBUTES = 200
# The code and the cure of a refusal to store a value that is formed from each.
_FORMED_SOURCES: dict[Source, tuple[str, str]] = {
    "observations": ("value_is_observed", "an observation"),
    "ratings": ("value_is_rated", "a rating or a moderation"),
}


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
    if not items:
        return BatchCounts()
    with watching_members(scope, problem):
        return _write(scope, problem, items, locate, merge=merge)


def _write(
    scope: Scope,
    problem: ProblemRow,
    items: Sequence[AlternativeInput],
    locate: Locator,
    *,
    merge: bool,
) -> BatchCounts:
    criteria = problem.criterion_keys
    columns = criteria_from(problem.criteria)
    table = value_table(columns, items, locate)

    def check_count(alternatives: int) -> None:
        check_size(
            scope.settings,
            criteria=len(criteria),
            groups=len(problem.groups),
            alternatives=alternatives,
        )

    counts, text_before = BatchCounts(), problem.text_bytes
    keys, text_lengths = [item["key"] for item in items], list(map(_text_length, items))
    for chunk in open_chunks(scope.session, problem, keys, text_lengths, check_count):
        sent, values = [items[index] for index in chunk.indices], table[chunk.indices]
        for source, (code, _) in _FORMED_SOURCES.items():
            refuse(_formed_value_faults(columns, source, chunk, sent, values, locate), code=code)
        stored = chunk.stored_texts() if merge else [None] * len(sent)
        _keep_unsent_values(chunk, criteria, sent, stored, values)
        texts = list(map(_merged_texts, sent, stored))
        changes = chunk.write(texts, values, alternative_digests(texts, criteria, values))
        audit_writer.note_changes(scope, changes)
        written = changes.counts()
        counts.created += written["created"]
        counts.updated += written["updated"]
        counts.unchanged += len(sent) - len(changes)
    check_text(scope.settings, before=text_before, after=problem.text_bytes)
    return counts


def _formed_value_faults(
    criteria: Sequence[Criterion],
    source: Source,
    chunk: WriteChunk,
    sent: Sequence[AlternativeInput],
    values: Floats,
    locate: Locator,
) -> Iterator[Fault]:
    """Refuse new values for criteria that are formed from `source`, since none would be scored."""
    columns = [column for column, criterion in enumerate(criteria) if criterion.source == source]
    if not columns:
        return
    given = values[:, columns]
    rows = np.flatnonzero(~np.isnan(given).all(axis=1)).tolist()
    is_new = ~np.isnan(given[rows]) & (given[rows] != chunk.stored_values(rows)[:, columns])
    for index, place in np.argwhere(is_new).tolist():
        row, key = rows[index], criteria[columns[place]].key
        yield Fault(
            pointer(*locate(chunk.indices[row]), "values", key),
            f"{quote(sent[row]['key'])} has a value for {quote(key)}, which is formed from "
            f"{source}, so it would never be scored. Send it as {_FORMED_SOURCES[source][1]}.",
        )


def _text_length(item: AlternativeInput) -> int:
    """The characters in an item's notes and attributes, with their names."""
    length = 0
    for texts in (item.get("notes"), item.get("attributes")):
        if texts:
            length += sum(map(len, texts)) + sum(map(len, filter(None, texts.values())))
    return length


def _keep_unsent_values(
    chunk: WriteChunk,
    criteria: Sequence[str],
    sent: Sequence[AlternativeInput],
    stored: Sequence[AlternativeTexts | None],
    values: Floats,
) -> None:
    """Fill `values` from what is stored, wherever an item does not name the criterion."""
    has_gaps = np.flatnonzero(np.isnan(values).any(axis=1)).tolist()
    if rows := [row for row in has_gaps if stored[row]]:
        named = [list(map(sent[row].get("values", {}).__contains__, criteria)) for row in rows]
        values[rows] = np.where(named, values[rows], chunk.stored_values(rows))


def _merged_texts(item: AlternativeInput, stored: AlternativeTexts | None) -> AlternativeTexts:
    base = stored or AlternativeTexts(item["key"], None, {}, {})
    notes, attributes = base.notes, base.attributes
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
    return AlternativeTexts(item["key"], item.get("name", base.name), notes, attributes)


def _merged(stored: Mapping[str, str], changes: Mapping[str, str | None]) -> dict[str, str]:
    return {key: text for key, text in {**stored, **changes}.items() if text is not None}
