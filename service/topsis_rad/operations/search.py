"""Searching lists by a part of a key or name, and by attributes."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

import orjson
from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm.interfaces import ORMOption

from topsis_rad.errors import InvalidError, pointer
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.scope import Scope, visible_problems
from topsis_rad.store.bulk import among, fetch_all
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.search import Attribute, Search
from topsis_rad.text import MAX_KEY_LENGTH, fold_for_search, normalize_key, quote

MAX_ATTRIBUTE_FILTERS = 20


@dataclass(frozen=True)
class SearchQuery(PageRequest):
    search: str = ""

    @property
    def folded(self) -> str:
        """The text to look for. It is empty for a blank search, which keeps everything."""
        return fold_for_search(self.search).strip()


@dataclass(frozen=True)
class AlternativeSearch(SearchQuery):
    # Each is NAME:value.
    attribute: Sequence[str] = ()

    def to_search(self) -> Search | None:
        """What the store is to look for, or None if every alternative matches."""
        attributes = [_readings(index, text) for index, text in enumerate(self.attribute)]
        return Search(self.folded, attributes) if self.folded or attributes else None


def name_conditions(scope: Scope, query: SearchQuery) -> list[ColumnElement[bool]]:
    """The SQL conditions for the workspace's problems whose names match."""
    if not (text := query.folded):
        return []
    names = select(ProblemRow.pk, ProblemRow.name).where(visible_problems(scope))
    found = [pk for pk, name in fetch_all(scope.session, names) if text in fold_for_search(name)]
    return [among(scope.session, ProblemRow.pk, found)]


def page_of_problems(
    scope: Scope,
    listing: str,
    page: PageRequest,
    conditions: Sequence[ColumnElement[bool]],
    options: Sequence[ORMOption] = (),
) -> Page[ProblemRow]:
    """A page of the workspace's problems that meet the conditions, oldest first."""
    listed = (visible_problems(scope), *conditions)
    statement = (
        select(ProblemRow)
        .options(*options)
        .where(*listed, ProblemRow.pk > page.read_cursor(listing, 0))
        .order_by(ProblemRow.pk)
        .limit(page.limit + 1)
    )
    found = scope.session.scalars(statement).all()
    rows, cursor = page.page_of_rows(listing, found, lambda row: row.pk)
    total = scope.session.execute(select(func.count()).where(*listed)).scalar_one()
    return Page(list(rows), total, cursor)


def search_results(
    scope: Scope, snapshot: Snapshot, positions: range, search: Search, page: PageRequest
) -> Page[Result]:
    """A page of the results, among those at `positions`, whose frozen alternatives match."""
    candidates = open_results(scope, snapshot, positions)
    rows = candidates.rows_that_match(search)
    listing = f"results {snapshot.row.version} {positions.start} {_fingerprint(search)}"
    window, cursor = page.page_of_range(listing, range(len(rows)))
    shown = candidates.take(rows[window.start : window.stop])
    return Page(snapshot.results(shown.read_alternatives(), shown.outcomes), len(rows), cursor)


def _readings(index: int, text: str) -> frozenset[Attribute]:
    """Each name and value that NAME:value can mean, since both may hold colons."""
    colons = (place for place, character in enumerate(text) if character == ":")
    splits = ((normalize_key(text[:place]), text[place + 1 :]) for place in colons)
    if readings := frozenset(split for split in splits if 0 < len(split[0]) <= MAX_KEY_LENGTH):
        return readings
    raise InvalidError.at(
        pointer("attribute", index),
        f"The attribute filter {quote(text)} must be a name of 1 to {MAX_KEY_LENGTH} characters, "
        "a colon and a value, as in country:PT.",
    )


def _fingerprint(search: Search) -> str:
    """A short name for a search, so that its cursor fails on another."""
    return sha256(orjson.dumps([search.text, sorted(map(min, search.attributes))])).hexdigest()[:16]
