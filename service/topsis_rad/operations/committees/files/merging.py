"""Decides what a file changes, so that it undoes nothing in silence.

A workbook knows the ratings that it was made with. A cell that still holds one of them says nothing
new, and one that was changed both there and in the problem is a conflict.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from topsis_rad.engine.notices import Notice
from topsis_rad.operations.committees.ratings.batches import RatingInput
from topsis_rad.operations.committees.views import Rating
from topsis_rad.spreadsheets.ratings.rating_table import FileRating, Rated
from topsis_rad.spreadsheets.ratings.workbook_record import GivenRating, comment_digest
from topsis_rad.text import number, quote

OnConflict = Literal["refuse", "keep", "replace"]
CONFLICT = "ratings_changed"

# A mark in a tuple, where None abstains. An empty one is no mark.
_Mark = tuple[float | None, ...]
_LISTED = 10
_WARNINGS = {
    "ratings_replaced": "The file replaces what was stored",
    "newer_ratings_kept": "Changed since the workbook was made, and kept as they are stored",
    "blank_marks_kept": "Emptied in the workbook, but kept, since a blank takes no mark back",
}


@dataclass
class Merge:
    """Gathers the items to store, each with the rating in the file that it came from."""

    stored: Mapping[Rated, Rating]
    # By key and criterion. None for a file that is no evaluator's workbook.
    known: Mapping[tuple[str, str], GivenRating] | None
    on_conflict: OnConflict
    items: list[RatingInput] = field(default_factory=list)
    origins: list[FileRating] = field(default_factory=list)
    unchanged: int = 0
    _noted: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def add(self, rating: FileRating) -> None:
        """Take what is new in a rating, or report why it cannot be taken."""
        evaluator, key, criterion, period = rating.rated
        stored = self.stored.get(rating.rated)
        takes_mark = self._takes_mark(rating, stored)
        takes_comment = self._takes_comment(rating, stored)
        takes_comment &= bool(stored or takes_mark or not rating.has_mark)
        if takes_comment and not (stored or takes_mark):
            rating.report(
                "comment_without_mark",
                f"{quote(key)} has a comment on {quote(criterion)}, but no mark. Give one, write "
                '"abstain", or empty the comment.',
            )
        elif takes_mark or takes_comment:
            item = RatingInput(evaluator=evaluator, key=key, criterion=criterion, period=period)
            if takes_mark:
                item["value"] = rating.value
            if takes_comment:
                item["comment"] = rating.comment or None
            self.items.append(item)
            self.origins.append(rating)
        elif rating.has_mark or rating.comment:
            self.unchanged += 1

    def notices(self) -> list[Notice]:
        return [
            Notice(code, f"{opening}: {_listed(self._noted[code])}.")
            for code, opening in _WARNINGS.items()
            if self._noted[code]
        ]

    def _known(self, rating: FileRating, stored: Rating | None) -> GivenRating | None:
        """The rating that the file's writer saw. Of a plain file, that is taken to be today's."""
        if self.known is not None:
            return self.known.get((rating.rated.key, rating.rated.criterion))
        return GivenRating(stored.value, comment_digest(stored.comment)) if stored else None

    def _takes_mark(self, rating: FileRating, stored: Rating | None) -> bool:
        sent: _Mark = (rating.value,) if rating.has_mark else ()
        now: _Mark = (stored.value,) if stored else ()
        if _same(sent, now):
            return False
        known = self._known(rating, stored)
        before: _Mark = (known.value,) if known else ()
        if not sent:
            if before and self.known is not None:
                self._note("blank_marks_kept", rating, f"is {_spell(now)}")
            return False
        # A new comment on a rating that was taken back needs its mark again.
        is_revived = (
            not stored and known and comment_digest(rating.comment) not in ("", known.comment)
        )
        difference = f"{_spell(sent)} in the file, and {_spell(now)} as stored"
        return self._settle(
            rating,
            f"has {difference}",
            is_edited=bool(is_revived) or not _same(sent, before),
            is_stale=not _same(now, before),
            replaces=bool(now),
        )

    def _takes_comment(self, rating: FileRating, stored: Rating | None) -> bool:
        sent = comment_digest(rating.comment)
        now = comment_digest(stored.comment if stored else None)
        if rating.comment is None or sent == now:
            return False
        before = known.comment if (known := self._known(rating, stored)) else ""
        # Only a workbook shows that a comment was there, and was deleted.
        if not sent and not (self.known is not None and before and rating.has_mark):
            return False
        return self._settle(
            rating,
            f"has {'another' if sent else 'no'} comment in the file",
            is_edited=sent != before,
            is_stale=now != before,
            replaces=bool(now),
        )

    def _settle(
        self,
        rating: FileRating,
        difference: str,
        *,
        is_edited: bool,
        is_stale: bool,
        replaces: bool,
    ) -> bool:
        """Whether the file's side of a difference is to be stored."""
        if is_stale and is_edited and self.on_conflict == "refuse":
            rating.report(
                CONFLICT,
                f"{_subject(rating)} {difference}, which changed after the workbook was made. Make "
                "the cell agree or download a new workbook, or set `on_conflict=replace` or "
                "`on_conflict=keep`.",
                "on_conflict",
            )
            return False
        if is_stale and (not is_edited or self.on_conflict == "keep"):
            self._note("newer_ratings_kept", rating, difference)
            return False
        if replaces:
            self._note("ratings_replaced", rating, difference)
        return True

    def _note(self, code: str, rating: FileRating, difference: str) -> None:
        self._noted[code].append(f"{_subject(rating)} {difference}")


def _same(one: _Mark, other: _Mark) -> bool:
    """Whether two marks agree, to the digits that a spreadsheet keeps."""
    if one and other and one[0] is not None and other[0] is not None:
        return math.isclose(one[0], other[0], rel_tol=1e-14)
    return one == other


def _spell(mark: _Mark) -> str:
    return "no mark" if not mark else "an abstention" if mark[0] is None else number(mark[0])


def _subject(rating: FileRating) -> str:
    evaluator, key, criterion, period = rating.rated
    when = f" in {period.name}" if period else ""
    return f"{quote(key)} on {quote(criterion)} by {quote(evaluator)}{when}"


def _listed(notes: Sequence[str]) -> str:
    more = f"; and {len(notes) - _LISTED:,} more" if notes[_LISTED:] else ""
    return "; ".join(notes[:_LISTED]) + more
