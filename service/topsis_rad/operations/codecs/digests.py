"""The bytes behind every digest. They are a published format: see docs/verification.md."""

import hashlib
import struct
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np
import orjson
import rfc8785

from topsis_rad.arrays import Floats, Outcomes
from topsis_rad.operations.committees.views import AgreedMark
from topsis_rad.operations.documents import to_document
from topsis_rad.store.alternatives import AlternativeTexts
from topsis_rad.store.committees.scoresheets import Scoresheet


def alternative_digests(
    texts: Iterable[AlternativeTexts], criteria: Sequence[str], values: Floats
) -> list[bytes]:
    """For each alternative, the SHA-256 of its texts, the values that it has, and any counts."""
    columns = sorted(range(len(criteria)), key=criteria.__getitem__)
    every_key = [criteria[column] for column in columns]
    table = values.take(columns, axis=1).astype("<f8")
    known = ~np.isnan(table)
    digests = []
    is_complete = known.all(axis=1).tolist()
    for index, own in enumerate(texts):
        keys, numbers = every_key, table[index]
        if not is_complete[index]:
            keys, numbers = list(compress(every_key, known[index])), numbers[known[index]]
        notes, attributes = sorted(own.notes.items()), sorted(own.attributes.items())
        # For arrays of strings orjson writes RFC 8785's bytes, and much faster.
        head = orjson.dumps([own.key, own.name, notes, attributes, keys])
        tail = (
            orjson.dumps(["entry_counts", sorted(own.entry_counts.items())])
            if own.entry_counts
            else b""
        )
        digests.append(hashlib.sha256(head + numbers.tobytes() + tail).digest())
    return digests


def inputs_digest(joined_alternative_digests: bytes) -> str:
    """The digest of all the alternatives' digests, in the order of their keys."""
    return hashlib.sha256(joined_alternative_digests).hexdigest()


def scoresheet_digest(sheet: Scoresheet) -> bytes:
    """The SHA-256 of one evaluator's marks, abstentions and comments on one alternative."""
    marked = sorted(key for key, mark in sheet.marks.items() if mark is not None)
    abstained = sorted(sheet.marks.keys() - marked)
    head = orjson.dumps([sheet.key, marked, abstained, sorted(sheet.comments.items())])
    numbers = struct.pack(f"<{len(marked)}d", *map(sheet.marks.get, marked))
    return hashlib.sha256(head + numbers).digest()


def ratings_digest(
    scoresheet_digests: Sequence[Sequence[bytes]], moderations: Iterable[AgreedMark]
) -> str:
    """The digest of each evaluator's scoresheets, in the order of keys, and of the moderations."""
    evaluators = [hashlib.sha256(b"".join(own)).hexdigest() for own in scoresheet_digests]
    agreed = [
        [one.key, one.criterion, one.value, one.reason, one.created_at, one.created_by]
        for one in moderations
    ]
    return hashlib.sha256(rfc8785.dumps([evaluators, to_document(agreed)])).hexdigest()


def results_digest(outcomes: Outcomes) -> str:
    """The digest of the packed outcomes, in the order of the alternatives' keys."""
    return hashlib.sha256(outcomes.tobytes()).hexdigest()


def manifest_digest(manifest: Mapping[str, Any]) -> str:
    """An evaluation's digest. The manifest holds the two digests above, and the previous one."""
    return hashlib.sha256(rfc8785.dumps(manifest)).hexdigest()
