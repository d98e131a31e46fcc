"""Pages of a list, and the opaque cursors between them."""

import base64
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import orjson

from topsis_rad.errors import InvalidError

DEFAULT_LIMIT = 100
MAX_LIMIT = 10_000
# The longest cursor holds a key, and each of its characters takes up to eight once encoded.
MAX_CURSOR_LENGTH = 2_000

Item = TypeVar("Item")
# Where a page ended: its last item's key, id or number, or an offset.
CursorValue = TypeVar("CursorValue", int, str)


@dataclass(frozen=True)
class Page(Generic[Item]):
    items: list[Item]
    total: int
    next_cursor: str | None


@dataclass(frozen=True)
class PageRequest:
    """Which page of a list to return.

    Each method takes `listing`, a name for the list, so that one list's cursor fails on another.
    """

    limit: int = DEFAULT_LIMIT
    cursor: str | None = None

    def read_cursor(
        self, listing: str, start: CursorValue, form: re.Pattern[str] | None = None
    ) -> CursorValue:
        """Decode where the last page ended, or return `start` if there is no cursor.

        If text is to be parsed further, it must have the `form`.
        """
        if self.cursor is None:
            return start
        try:
            owner, value = orjson.loads(base64.urlsafe_b64decode(self.cursor + "=="))
        except (TypeError, ValueError):
            owner = value = None
        is_own = owner == listing and type(value) is type(start) and _is_storable(value)
        if is_own and (form is None or form.fullmatch(value)):
            checked: CursorValue = value
            return checked
        raise InvalidError.at(
            "/cursor",
            "cursor is not one that this list gave. Send its next_cursor unchanged, with the same "
            "version and filters, or none.",
            code="invalid_cursor",
        )

    def page_of_rows(
        self, listing: str, rows: Sequence[Item], cursor_value_of: Callable[[Item], int | str]
    ) -> tuple[Sequence[Item], str | None]:
        """Return the page and next cursor, from a query that asked for one row over the limit."""
        has_more = len(rows) > self.limit
        rows = rows[: self.limit]
        return rows, _cursor(listing, cursor_value_of(rows[-1])) if has_more else None

    def page_of_range(self, listing: str, positions: range) -> tuple[range, str | None]:
        """Return the page's positions and the next cursor, for a list that never changes."""
        start = self.read_cursor(listing, 0)
        stop = start + self.limit
        return positions[start:stop], _cursor(listing, stop) if stop < len(positions) else None


def _cursor(listing: str, value: int | str) -> str:
    return base64.urlsafe_b64encode(orjson.dumps([listing, value])).decode().rstrip("=")


def _is_storable(value: int | str) -> bool:
    """Whether both databases would take the value as a query's parameter."""
    return "\0" not in value if isinstance(value, str) else 0 <= value < 2**31
