"""The default output of `topsis-rad rank`: a summary, the results and the criteria."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from topsis_rad.engine.methods import METHODS
from topsis_rad.operations.evaluations.rankings import RankingReport
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.files.line_rankings import PeriodRanking
from topsis_rad.operations.files.reports import reasons_of
from topsis_rad.spreadsheets.findings import counted
from topsis_rad.spreadsheets.table import Column, ColumnGroup, Table
from topsis_rad.text import number, quote_all

_LEVELS = ("veto", "desired", "upper_desired", "upper_veto")


class _Heading(NamedTuple):
    text: str
    is_numeric: bool = False


def readable_lines(table: Table, report: RankingReport) -> Iterator[str]:
    """The lines to print for a table and its ranking."""
    yield _summary(report)
    yield from _results(table, report.items)
    yield ""
    yield from _rules(table, report)


def readable_periods(table: Table, rankings: Sequence[PeriodRanking]) -> Iterator[str]:
    """The lines to print for each period's ranking, and once for the rules that all share."""
    for each in rankings:
        lines = counted(each.observation_count, "line")
        yield f"{each.period.name}, {lines}. {_summary(each.report)}"
        yield from _results(table, each.report.items)
        yield ""
    yield from _rules(table, rankings[-1].report)


def warnings_by_period(rankings: Sequence[PeriodRanking]) -> list[str]:
    """Each of the periods' warnings once, after the periods that have it."""
    periods = defaultdict(list)
    for each in rankings:
        for warning in each.report.warnings:
            periods[warning.detail].append(each.period.name)
    return [
        f"{'Every period' if len(names) == len(rankings) > 1 else ', '.join(names)}: {detail}"
        for detail, names in periods.items()
    ]


def _summary(report: RankingReport) -> str:
    counts = report.counts
    how = f" ({report.normalization} normalization)" if report.normalization else ""
    return (
        f"{METHODS[report.method].title}{how}: {counts.ranked:,} ranked, "
        f"{counts.vetoed:,} vetoed, {counts.incomplete:,} incomplete\n"
    )


def _rules(table: Table, report: RankingReport) -> Iterator[str]:
    yield from _criteria(table, report)
    if table.tie_breakers:
        yield f"\nTies are broken by {quote_all(table.tie_breakers, len(table.tie_breakers))}."


def _results(table: Table, results: Sequence[Result]) -> Iterator[str]:
    groups, targets = table.groups, table.targets
    headings = [
        *(_Heading("Rank", True), _Heading("Supplier"), _Heading("Name"), _Heading("Score", True)),
        *(_Heading(group.key, True) for group in groups),
        _Heading("Reasons"),
    ]
    rows = [
        [
            str(item.rank or item.status),
            item.key,
            item.name or "",
            _score(item.score),
            *(_score(item.group_scores.get(group.key)) for group in groups),
            reasons_of(item, targets),
        ]
        for item in results
    ]
    return _aligned(headings, rows)


def _criteria(table: Table, report: RankingReport) -> Iterator[str]:
    """The criteria as a tree, with their nominal shares and the rules that the method applies."""
    method = METHODS[report.method]
    numeric = ("Weight", "Min", "Max", "Veto", "Desired", "Upper desired", "Upper veto")
    headings = [
        *(_Heading("Criterion"), _Heading("Direction")),
        *(_Heading(text, True) for text in numeric),
        *(_Heading("Rule"), _Heading("Aggregate")),
    ]
    rows = []
    groups = {group.key: group for group in table.groups}
    for depth, node, columns in _tree(table.criteria, groups):
        share = f"{sum(report.weights[each.criterion or ''] for each in columns):.1%}"
        if isinstance(node, ColumnGroup):
            minimum = _number(node.minimum) if method.vetoes else ""
            name, direction, rule = node.key, "group", minimum and f"score at least {minimum}"
            numbers = [""] * (len(numeric) - 1)
            aggregate = ""
        else:
            name, direction = node.criterion or "", node.direction or "benefit"
            rule = "optional" if node.optional and method.needs_levels else ""
            levels = [getattr(node, each) if method.needs_levels else None for each in _LEVELS]
            numbers = list(map(_number, [node.min, node.max, *levels]))
            aggregate = _aggregate(node)
        rows.append(["  " * depth + name, direction, share, *numbers, rule, aggregate])
    return _aligned(headings, rows)


def _tree(
    columns: Sequence[Column], groups: Mapping[str, ColumnGroup], depth: int = 0
) -> Iterator[tuple[int, Column | ColumnGroup, Sequence[Column]]]:
    """Each criterion and group in the file's order, with its depth and the criteria that it has."""
    members: dict[str | int, list[Column]] = {}
    for column in columns:
        path, key = [], column.group
        while key is not None:
            path.append(key)
            key = groups[key].group
        members.setdefault(path[-depth - 1] if depth < len(path) else column.index, []).append(
            column
        )
    for member, own in members.items():
        if isinstance(member, str):
            yield depth, groups[member], own
            yield from _tree(own, groups, depth + 1)
        else:
            yield depth, own[0], own


def _aggregate(column: Column) -> str:
    """How a criterion is formed from order lines. Empty in any other table."""
    if column.min_count is None:
        return ""
    return f"{column.aggregate}" + f" of at least {column.min_count:,}" * (column.min_count > 1)


def _score(score: float | None) -> str:
    return "" if score is None else f"{score:.4f}"


def _number(value: float | None) -> str:
    return "" if value is None else number(value)


def _aligned(headings: Sequence[_Heading], rows: Sequence[list[str]]) -> Iterator[str]:
    """The table's lines, without its empty columns."""
    headers = [heading.text for heading in headings]
    widths = {
        column: max(_width(row[column]) for row in [headers, *rows])
        for column in range(len(headers))
        if any(row[column] for row in rows)
    }
    for row in [headers, *rows]:
        cells = []
        for column, width in widths.items():
            padding = " " * (width - _width(row[column]))
            is_numeric = headings[column].is_numeric
            cells.append(padding + row[column] if is_numeric else row[column] + padding)
        yield "  ".join(cells).rstrip()


def _width(text: str) -> int:
    """How many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    visible = (char for char in text if not unicodedata.combining(char))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in visible)
