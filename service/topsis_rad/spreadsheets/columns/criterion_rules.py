"""Reads which criteria are optional and which break ties, from the file's rows and options."""

from collections.abc import Sequence

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import ColumnChoices
from topsis_rad.spreadsheets.findings import FindingCollector, warn_of_no_levels
from topsis_rad.spreadsheets.formats.grid import GridRow, single_line_of
from topsis_rad.spreadsheets.numbers.numerals import parse_numeral
from topsis_rad.spreadsheets.table import Column
from topsis_rad.text import quote, quote_all


def apply_optional(
    criteria: Sequence[Column],
    row: GridRow | None,
    choices: ColumnChoices,
    findings: FindingCollector,
) -> None:
    """Mark the criteria that an option or the Optional row makes optional."""
    for column in criteria:
        column.optional = column.index in choices.optional
        if row is None or column.optional:
            continue
        cell = row.cell(column.index)
        if (word := words.fold(cell)) in words.TICKS or words.is_missing(word):
            column.optional = words.TICKS.get(word, False)
        else:
            findings.error(
                "unknown_setting",
                f"{quote(single_line_of(cell))} does not say whether the criterion is optional. "
                f"Write Yes or No, or set `keep_row={row.number}` if the row is a supplier.",
                row=row.number,
                column=column.index,
                option="optional",
            )
    optional = [column.criterion or "" for column in criteria if column.optional]
    if optional and all(column.veto is None for column in criteria):
        warn_of_no_levels(f"Making {quote_all(optional)} optional", "optional", findings)


def find_tie_breakers(
    criteria: Sequence[Column],
    row: GridRow | None,
    choices: ColumnChoices,
    findings: FindingCollector,
) -> list[str]:
    """The keys of the criteria that break ties, in order. The options overrule the row."""
    keys = {column.index: column.criterion or "" for column in criteria}
    if choices.tie_breakers or row is None:
        return [keys[index] for index in choices.tie_breakers]
    by_place: dict[float, str] = {}
    for index, key in keys.items():
        cell = row.cell(index)
        word, numeral = words.fold(cell), parse_numeral(cell)
        if words.is_missing(word) or words.TICKS.get(word) is False:
            continue
        place = numeral.with_point if numeral else float(words.TICKS.get(word, False))
        if not place >= 1 or by_place.setdefault(place, key) != key:
            findings.error(
                "unknown_setting",
                f"{quote(single_line_of(cell))} gives the tie breaker no place of its own. Number "
                "them 1, 2 and so on, or set `tie_breaker=HEADER` for each in order.",
                row=row.number,
                column=index,
                option="tie_breaker",
            )
    return [by_place[place] for place in sorted(by_place)]
