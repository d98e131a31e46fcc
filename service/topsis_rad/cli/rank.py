"""`topsis-rad rank`: ranks the suppliers in a file, with no server or database."""

import codecs
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from typing import Any, BinaryIO

import click
import orjson

from topsis_rad.cli.rank_output import readable_lines, readable_periods, warnings_by_period
from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.model import NORMALIZATIONS, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import ServiceError
from topsis_rad.operations.evaluations.rankings import RankingReport
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.files.line_rankings import PeriodRanking, rank_periods
from topsis_rad.operations.files.lines import calendar_of, open_line_file
from topsis_rad.operations.files.reports import results_csv
from topsis_rad.operations.files.tables import alternatives_of, rank_table, read_file
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.periods import MAX_WINDOW, PERIOD_KINDS
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.dates.spellings import DATE_ORDERS
from topsis_rad.spreadsheets.lines.line_reader import read_lines
from topsis_rad.spreadsheets.options import OPTION_HELP, ReadOptions
from topsis_rad.spreadsheets.table import Table

_OPTION_IN_MESSAGE = re.compile(rf"`({'|'.join(OPTION_HELP)})=([^`]*)`")
_SHOWN_FAULTS = 20
_TYPES = {
    "calendar": click.Choice(PERIOD_KINDS),
    "window": click.IntRange(1, MAX_WINDOW),
    "date_order": click.Choice(DATE_ORDERS),
}

_Row = tuple[Result, Mapping[str, float | None]]


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _reader_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give the command a flag for each option of the spreadsheet reader."""
    for field in reversed(fields(ReadOptions)):
        command = click.option(
            _flag(field.name),
            type=click.IntRange(min=1)
            if field.name.endswith("_row")
            else _TYPES.get(field.name, str),
            multiple=field.default == (),
            help=OPTION_HELP[field.name].replace("`", ""),
        )(command)
    return command


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--format", "output_format", type=click.Choice(["table", "csv", "json"]), default="table"
)
@click.option(
    "--method", type=click.Choice(METHODS), help="By default topsis_rad if there are levels."
)
@click.option("--normalization", type=click.Choice(NORMALIZATIONS), help="For topsis alone.")
@_reader_options
def rank(
    file: BinaryIO,
    output_format: str,
    method: str | None,
    normalization: Normalization | None,
    **options: Any,
) -> None:
    """Rank the suppliers in a CSV or XLSX file, with no server. FILE may be - for standard input.

    Directions, weights, levels and groups come from the file's rows or from flags:

    \b
      topsis-rad rank bids.xlsx --cost Price --weight Price:3 --weight Quality:2

    With --calendar, the rows are dated order lines, and each period is ranked:

    \b
      topsis-rad rank deliveries.csv --calendar month --cost "Days late"
    """
    settings, given = Settings.from_environment(), ReadOptions(**options)
    try:
        if calendar := calendar_of(given):
            lines = read_lines(open_line_file(settings, file.read(), given))
            rankings, notices = rank_periods(settings, lines, calendar, method, normalization)
            warnings = [each.detail for each in notices] + warnings_by_period(rankings)
            output = _render_periods(output_format, lines, rankings, notices)
        else:
            table = read_file(settings, file.read(), given)
            report = rank_table(settings, table, method, normalization)
            warnings = [each.detail for each in report.warnings]
            output = _render(output_format, table, report)
    except ServiceError as error:
        raise click.ClickException(_explain(error)) from error
    for warning in warnings:
        click.echo(f"Warning: {_with_flags(warning)}", err=True)
    click.echo(output, nl=False)


def _explain(error: ServiceError) -> str:
    details = [fault.detail for fault in error.faults] or [error.detail]
    more = ["There are more faults besides."] * (len(details) > _SHOWN_FAULTS)
    return "\n".join(map(_with_flags, details[:_SHOWN_FAULTS] + more))


def _with_flags(message: str) -> str:
    """Rewrite the options that a message names as flags: `cost=Price` becomes `--cost Price`."""
    return _OPTION_IN_MESSAGE.sub(
        lambda found: f"`{_flag(found[1])}{found[2] and ' ' + shlex.quote(found[2])}`", message
    )


def _render(output_format: str, table: Table, report: RankingReport) -> bytes:
    if output_format == "json":
        return _json(report)
    if output_format == "csv":
        return _csv(table, _with_values(report, alternatives_of(table)))
    return _text(readable_lines(table, report))


def _render_periods(
    output_format: str, table: Table, rankings: Sequence[PeriodRanking], notices: Sequence[Notice]
) -> bytes:
    if output_format == "json":
        periods = [
            {
                "period": each.period.name,
                "start": each.period.start,
                "end": each.period.end,
                "observation_count": each.observation_count,
                **vars(each.report),
            }
            for each in rankings
        ]
        return _json({"periods": periods, "warnings": notices})
    if output_format == "csv":
        results = (row for each in rankings for row in _with_values(each.report, each.alternatives))
        names = (each.period.name for each in rankings for _ in each.report.items)
        return _csv(table, results, names)
    return _text(readable_periods(table, rankings))


def _with_values(report: RankingReport, alternatives: Sequence[AlternativeInput]) -> Iterator[_Row]:
    values = {item["key"]: item["values"] for item in alternatives}
    return ((result, values[result.key]) for result in report.items)


def _json(content: object) -> bytes:
    return orjson.dumps(content, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)


def _csv(table: Table, results: Iterable[_Row], periods: Iterable[str] | None = None) -> bytes:
    criteria = [column.criterion or "" for column in table.criteria]
    content = results_csv(results, criteria, targets=table.targets, periods=periods)
    # Excel needs the byte-order mark in a file, while a pipe's reader would trip over it.
    is_file = sys.stdout.seekable() and not sys.stdout.isatty()
    return content if is_file else content.removeprefix(codecs.BOM_UTF8)


def _text(lines: Iterable[str]) -> bytes:
    text = "".join(line + "\n" for line in lines)
    return text.encode(sys.stdout.encoding or "utf-8", "backslashreplace")
