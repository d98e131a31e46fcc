"""From a file to criteria, groups, rules and alternatives, to import or to rank at once."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, cast

from topsis_rad.arrays import Floats
from topsis_rad.engine.methods import CLASSIC, DEFAULT_METHOD, METHODS
from topsis_rad.engine.model import Criterion, Direction, Group, Level, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import InvalidError
from topsis_rad.operations.evaluations.rankings import (
    RankingReport,
    RankingRequest,
    rank_alternatives,
)
from topsis_rad.operations.problems.scoring_rules import InlineProfile
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.options import FileLimits, ReadOptions, StoredCriterion
from topsis_rad.spreadsheets.reader import read_table
from topsis_rad.spreadsheets.source import Source, open_source
from topsis_rad.spreadsheets.table import Table


class RowValues(Mapping[str, float | None]):
    """A table's row by criterion. A dict would take twenty times the memory."""

    __slots__ = ("_columns", "_row", "_table")

    def __init__(self, columns: Mapping[str, int], table: Floats, row: int) -> None:
        self._columns, self._table, self._row = columns, table, row

    def __getitem__(self, criterion: str) -> float | None:
        value: float = self._table.item(self._row, self._columns[criterion])
        return None if math.isnan(value) else value

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def values(self) -> Any:
        """The row's values in order, several times faster than reading each by its key."""
        for value in self._table[self._row].tolist():
            yield None if math.isnan(value) else value


def open_file(
    settings: Settings,
    content: bytes,
    options: ReadOptions,
    wait_for_memory: Callable[[], None] = lambda: None,
) -> Source:
    """Open a file within the limits. Call it before a transaction opens, since it may be slow.

    `wait_for_memory` is called before a file expands to much, and may be called again.
    """
    return open_source(content, options, file_limits(settings, wait_for_memory))


def file_limits(settings: Settings, wait_for_memory: Callable[[], None]) -> FileLimits:
    return FileLimits(
        max_cells=settings.max_file_cells,
        max_unpacked_bytes=settings.max_unpacked_bytes,
        max_alternatives=settings.max_alternatives,
        max_criteria=settings.max_criteria,
        max_problem_cells=settings.max_cells,
        max_lines=settings.max_upload_lines,
        wait_for_memory=wait_for_memory,
    )


def read_file(settings: Settings, content: bytes, options: ReadOptions) -> Table:
    return read_table(open_file(settings, content, options))


def stored_criterion_of(criterion: Criterion) -> StoredCriterion:
    return StoredCriterion(
        criterion.key,
        criterion.name,
        criterion.unit,
        criterion.grades or {},
        criterion.min,
        criterion.max,
        criterion.aggregate if criterion.is_observed else None,
        criterion.is_rated,
    )


def criteria_of(table: Table) -> list[Criterion]:
    return [
        Criterion(
            key=column.criterion or "",
            direction=cast(Direction, column.direction or "benefit"),
            weight=1.0 if column.weight is None else column.weight,
            unit=column.unit,
            grades=column.grades,
            group=column.group,
            min=column.min,
            max=column.max,
        )
        for column in table.criteria
    ]


def groups_of(table: Table) -> list[Group]:
    return [Group(each.key, each.weight, each.name, each.group) for each in table.groups]


def profile_of(table: Table) -> InlineProfile:
    """The file's rules. Its levels cover every criterion or none, and minimums need them."""
    levels = {
        column.criterion or "": Level(
            column.veto,
            column.desired,
            upper_desired=column.upper_desired,
            upper_veto=column.upper_veto,
            optional=bool(column.optional),
        )
        for column in table.criteria
        if column.veto is not None and column.desired is not None
    }
    minimums = {each.key: each.minimum for each in table.groups if each.minimum is not None}
    return InlineProfile(
        levels, group_minimums=minimums if levels else {}, tie_breakers=table.tie_breakers
    )


def alternatives_of(table: Table, limit: int | None = None) -> list[AlternativeInput]:
    """The table's suppliers, as the items of a batch.

    An empty value or attribute is None, which clears a stored one. An empty name is left out.
    """
    suppliers = table.suppliers
    columns = {column.criterion or "": index for index, column in enumerate(table.criteria)}
    items = [
        AlternativeInput(key=key, values=RowValues(columns, suppliers.values, row))
        for row, key in enumerate(suppliers.keys[:limit])
    ]
    for item, name in zip(items, suppliers.names or (), strict=False):
        if name:
            item["name"] = name
    if suppliers.attributes:
        for item, texts in zip(
            items, zip(*suppliers.attributes.values(), strict=True), strict=False
        ):
            item["attributes"] = {
                name: text or None for name, text in zip(suppliers.attributes, texts, strict=True)
            }
    return items


def notices_of(table: Table) -> list[Notice]:
    return [Notice(each.code, each.detail, each.criterion) for each in table.warnings]


def rank_table(
    settings: Settings, table: Table, method: str | None, normalization: Normalization | None
) -> RankingReport:
    """Rank a table's suppliers."""
    method, notices = choose_method(table, method)
    request = RankingRequest(
        criteria_of(table),
        alternatives_of(table),
        method,
        normalization,
        profile_of(table),
        groups_of(table),
    )
    report = rank_alternatives(settings, request)
    return replace(report, warnings=notices + report.warnings)


def choose_method(table: Table, method: str | None) -> tuple[str, list[Notice]]:
    """The method, by default TOPSIS-RAD with levels and else classic TOPSIS, and the warnings."""
    levels, notices = profile_of(table).levels, notices_of(table)
    cure = "add rows named Veto and Desired, or set `veto=HEADER:n` and `desired=HEADER:n`"
    if not levels and method is None:
        detail = (
            "There are no levels, so this is classic TOPSIS, whose scores move when a supplier is "
            f"added or removed. For TOPSIS-RAD, {cure}."
        )
        notices.append(Notice("classic_topsis", detail))
    elif not levels and method and METHODS[method].needs_levels:
        raise InvalidError(f"{method} needs levels: {cure}.", code="profile_required")
    return method or (DEFAULT_METHOD if levels else CLASSIC).name, notices
