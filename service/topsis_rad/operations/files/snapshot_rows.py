"""All of a snapshot's rows, for an export."""

from collections.abc import Collection, Iterator, Mapping

from topsis_rad.arrays import Floats, Outcomes
from topsis_rad.operations.codecs.bundle_contents import FrozenAlternative
from topsis_rad.operations.committees.frozen_marks import FrozenMarks, read_frozen_marks
from topsis_rad.operations.committees.views import AgreedMark, Rating
from topsis_rad.operations.documents import Document
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.problems.value_table import values_by_key
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import StoredAlternatives

ROWS_AT_ONCE = 2_000


class SnapshotRows:
    """A snapshot's rows in result order. They are read at once, and unpacked as they are used."""

    def __init__(self, scope: Scope, snapshot: Snapshot, *, with_marks: bool = True) -> None:
        self.snapshot, self.digest = snapshot, snapshot.row.digest
        self.manifest: Document = snapshot.row.manifest
        stored = open_results(scope, snapshot)
        self._outcomes, self._alternatives = stored.outcomes, stored.read_alternatives(details=True)
        self.marks = read_frozen_marks(scope, snapshot) if with_marks else FrozenMarks()

    @property
    def has_names(self) -> bool:
        return any(texts.name for texts in self._alternatives.texts())

    @property
    def has_notes(self) -> bool:
        return any(texts.notes for texts in self._alternatives.texts())

    @property
    def targets(self) -> set[str]:
        """The keys of the criteria that have a veto on each side."""
        return {each.key for each in self.snapshot.manifest.criteria if each.direction == "target"}

    @property
    def scores(self) -> Floats:
        """The scores of the ranked."""
        return self._outcomes["score"][: self.snapshot.manifest.counts.ranked]

    @property
    def first_count(self) -> int:
        """How many have the first rank."""
        return int((self._outcomes["rank"] == 1).sum())

    def values(self) -> Floats:
        return self._alternatives.values(self.snapshot.model.keys)

    def keys(self) -> list[str]:
        return [key for key, _ in self._alternatives.identities()]

    def positions(self, keys: Collection[str]) -> list[int]:
        return [position for position, key in enumerate(self.keys()) if key in keys] if keys else []

    def find(self, keys: Collection[str]) -> dict[str, Result]:
        """The results of these keys."""
        rows = self.positions(keys)
        found = self.snapshot.results(self._alternatives.take(rows), self._outcomes[rows])
        return {result.key: result for result in found}

    def results(self) -> Iterator[Result]:
        for alternatives, outcomes in self._chunks():
            yield from self.snapshot.results(alternatives, outcomes)

    def alternatives(self) -> Iterator[FrozenAlternative]:
        # An alternative's digest covers all its values, even those that a locked profile ignores.
        criteria = self._alternatives.criteria
        for alternatives, _ in self._chunks():
            rows = values_by_key(criteria, alternatives.values(criteria))
            for texts, values in zip(alternatives.texts(), rows, strict=True):
                yield FrozenAlternative(
                    texts.key, texts.name, values, texts.notes, texts.attributes, texts.entry_counts
                )

    def ratings(self) -> Iterator[Rating]:
        return self.marks.ratings()

    def moderations(self) -> Iterator[AgreedMark]:
        return iter(self.marks.moderations)

    def rows(self) -> Iterator[tuple[Result, Mapping[str, float | None]]]:
        """Each result with the values behind it."""
        return zip(self.results(), (each.values for each in self.alternatives()), strict=True)

    def _chunks(self) -> Iterator[tuple[StoredAlternatives, Outcomes]]:
        rows = range(len(self._outcomes))
        for start in rows[::ROWS_AT_ONCE]:
            chunk = slice(start, start + ROWS_AT_ONCE)
            yield self._alternatives.take(rows[chunk]), self._outcomes[chunk]
