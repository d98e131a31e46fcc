"""What differs between two rankings of one problem."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from topsis_rad.arrays import Flags, Indices
from topsis_rad.engine.analysis.inversions import count_reversals
from topsis_rad.engine.explaining.scale_differences import scale_differences
from topsis_rad.engine.explaining.standing_changes import (
    DOWN,
    MOVE_NAMES,
    SAME,
    STANDING_CHANGES,
    UP,
    Moves,
    find_moves,
)
from topsis_rad.engine.kernel import score_change
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import RANKED, VETOED
from topsis_rad.operations.comparisons.comparison_inputs import ComparisonInput
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.store.matrix import ABSENT, CELLS_AT_ONCE

# An alternative has the first of these that fits it.
CHANGES = ("added", "removed", "newly_vetoed", "requalified", "changed", "unchanged")


@dataclass(frozen=True)
class ChangeQuery(PageRequest):
    change: str | None = None
    standing_change: str | None = None


@dataclass(frozen=True)
class ComparisonSummary:
    added: int
    removed: int
    newly_vetoed: int
    requalified: int
    changed: int
    unchanged: int
    reversals: int
    promoted: int
    demoted: int


@dataclass
class ComparedAlternative:
    key: str
    change: str
    changed_criteria: list[str]
    base: Result | None
    target: Result | None
    score_change: float | None
    rank_change: int | None
    standing_change: str | None = None


@dataclass(frozen=True)
class Comparison(Page[ComparedAlternative]):
    base_version: int | None
    target_version: int | None
    base_scale_id: str
    target_scale_id: str
    comparable: bool
    reasons: list[Notice]
    summary: ComparisonSummary


def compare(base: ComparisonInput, target: ComparisonInput, query: ChangeQuery) -> Comparison:
    """List the target's alternatives in its order, then those that only the base has."""
    matched = _MatchedAlternatives(base, target)
    is_listed = np.ones(len(matched.changes), np.bool_)
    listing = f"comparison {base.version} {target.version} {matched.comparable} {query.change}"
    if query.change is not None:
        is_listed &= matched.changes == CHANGES.index(query.change)
    if query.standing_change is not None:
        is_listed &= matched.moves == STANDING_CHANGES[query.standing_change]
        listing += f" {query.standing_change}"
    listed = np.flatnonzero(is_listed)
    window, cursor = query.page_of_range(listing, range(len(listed)))
    return Comparison(
        items=list(matched.describe(listed[window.start : window.stop])),
        total=len(listed),
        next_cursor=cursor,
        base_version=base.version,
        target_version=target.version,
        base_scale_id=base.scale_id,
        target_scale_id=target.scale_id,
        comparable=matched.comparable,
        reasons=[] if matched.comparable else scale_differences(base.scale, target.scale),
        summary=matched.summary(),
    )


def summarize_changes(base: ComparisonInput, target: ComparisonInput) -> ComparisonSummary:
    """A comparison's summary alone, which needs no keys or names."""
    return _MatchedAlternatives(base, target).summary()


class _MatchedAlternatives:
    """Every alternative of either ranking, with its row in each.

    They are indexed in the target's order, followed by those that only the base has. A "kept"
    alternative is in both.
    """

    def __init__(self, base: ComparisonInput, target: ComparisonInput) -> None:
        self._base, self._target = base, target
        self._criteria = list(dict.fromkeys(target.scale.model.keys + base.scale.model.keys))
        self.comparable = base.scale_id == target.scale_id
        matched = target.locations.rows_in(base.locations)
        # Rows of the target that the base has too, and their rows there.
        self._kept = np.flatnonzero(matched != ABSENT)
        self._kept_from = matched[self._kept]
        is_gone = np.ones(len(base), np.bool_)
        is_gone[self._kept_from] = False
        self._base_rows = np.concatenate([matched, np.flatnonzero(is_gone)])
        self._differs = self._find_changed_values()
        self.changes, self.moves = self._find_changes(), self._find_moves()

    def summary(self) -> ComparisonSummary:
        counts = np.bincount(self.changes, minlength=len(CHANGES)).tolist()
        return ComparisonSummary(
            **dict(zip(CHANGES, counts, strict=True)),
            reversals=self._count_reversals(),
            promoted=int(np.count_nonzero(self.moves == UP)),
            demoted=int(np.count_nonzero(self.moves == DOWN)),
        )

    def _find_changes(self) -> Indices:
        """Each alternative's change, as an index into `CHANGES`."""
        was, now = self._kept_outcomes("status")
        changes = np.full(len(self._base_rows), CHANGES.index("removed"))
        changes[: len(self._target)] = CHANGES.index("added")
        changes[self._kept] = np.select(
            [(was != VETOED) & (now == VETOED), (was == VETOED) & (now == RANKED), self._differs],
            [CHANGES.index(change) for change in ("newly_vetoed", "requalified", "changed")],
            CHANGES.index("unchanged"),
        )
        return changes

    def _find_moves(self) -> Moves:
        """Each alternative's change of standing. One that was added or removed has none."""
        base, target = self._base.ladder, self._target.ladder
        was = base.rungs(self._base.outcomes)[self._kept_from]
        now = target.rungs(self._target.outcomes)[self._kept]
        moves = np.full(len(self._base_rows), SAME, np.int8)
        moves[self._kept] = find_moves(base, target, was, now)
        return moves

    def _count_reversals(self) -> int:
        """Count the pairs, ranked in both and with unchanged values, whose order flipped."""
        before, after = self._kept_outcomes("rank")
        counted = (before > 0) & (after > 0) & ~self._differs
        return count_reversals(before[counted], after[counted])

    def describe(self, indices: Indices) -> Iterator[ComparedAlternative]:
        """Describe the alternatives at `indices`."""
        base_rows = self._base_rows[indices]
        in_base, in_target = base_rows != ABSENT, indices < len(self._target)
        differs = np.zeros(len(self._base_rows), np.bool_)
        differs[self._kept] = self._differs
        altered = np.flatnonzero(differs[indices])
        changed_cells = np.zeros((len(indices), len(self._criteria)), np.bool_)
        changed_cells[altered] = self._changed_cells(base_rows[altered], indices[altered])
        before = iter(self._base.results(base_rows[in_base]))
        after = iter(self._target.results(indices[in_target]))
        cells = iter(changed_cells[in_base & in_target].tolist())
        changes, moves = self.changes[indices].tolist(), self.moves[indices].tolist()
        for was_in, is_in, change, move in zip(in_base, in_target, changes, moves, strict=True):
            if not is_in:
                old = next(before)
                yield ComparedAlternative(old.key, CHANGES[change], [], old, None, None, None)
            elif not was_in:
                new = next(after)
                yield ComparedAlternative(new.key, CHANGES[change], [], None, new, None, None)
            else:
                old, new = next(before), next(after)
                yield self._describe_kept(old, new, CHANGES[change], move, next(cells))

    def _describe_kept(
        self, old: Result, new: Result, change: str, move: int, cells: Sequence[bool]
    ) -> ComparedAlternative:
        return ComparedAlternative(
            key=new.key,
            change=change,
            changed_criteria=list(compress(self._criteria, cells)),
            base=old,
            target=new,
            score_change=score_change(old.score, new.score) if self.comparable else None,
            rank_change=new.rank - old.rank if old.rank and new.rank else None,
            standing_change=MOVE_NAMES[move],
        )

    def _kept_outcomes(self, field: str) -> tuple[np.ndarray, np.ndarray]:
        """One field of the kept alternatives' outcomes, in the base and in the target."""
        # Picking from a copy is several times faster than picking from packed records.
        base, target = self._base.outcomes[field].copy(), self._target.outcomes[field].copy()
        return base[self._kept_from], target[self._kept]

    def _find_changed_values(self) -> Flags:
        """For each kept row, whether any value differs. What the two share is not read."""
        before = self._base.locations.take(self._kept_from)
        candidates = self._target.locations.take(self._kept).rows_that_may_differ(before)
        differs = np.zeros(len(self._kept), np.bool_)
        step = CELLS_AT_ONCE // len(self._criteria) + 1
        for start in range(0, len(candidates), step):
            rows = candidates[start : start + step]
            differs[rows] = self._changed_cells(self._kept_from[rows], self._kept[rows]).any(axis=1)
        return differs

    def _changed_cells(self, base_rows: Indices, target_rows: Indices) -> Flags:
        old = self._base.read_values(base_rows, self._criteria)
        new = self._target.read_values(target_rows, self._criteria)
        differs: Flags = old != new
        if (is_missing := np.isnan(old)).any():
            differs &= ~(is_missing & np.isnan(new))
        return differs
