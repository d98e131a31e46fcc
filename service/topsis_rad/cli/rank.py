"""`topsis-rad rank`: ranks the suppliers in a file, with no server or database."""

import codecs
import re
import shlex
import sys
from collections.abc import Callable
from dataclasses import fields
from typing import Any, BinaryIO

import click
import orjson

from topsis_rad.cli.rank_output import readable_lines
from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.model import NORMALIZATIONS, Normalization
from topsis_rad.errors import ServiceError
from topsis_rad.operations.evaluations.rankings import RankingReport
from topsis_rad.operations.files.reports import results_csv
from topsis_rad.operations.files.tables import alternatives_of, rank_table, read_file
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.options import OPTION_HELP, ReadOptions
from topsis_rad.spreadsheets.table import Table

_OPTION_IN_MESSAGE = re.compile(rf"`({'|'.join(OPTION_HELP)})=([^`]*)`")
_SHOWN_FAULTS = 20


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _reader_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give the command a flag for each option of the spreadsheet reader."""
    for field in reversed(fields(ReadOptions)):
        command = click.option(
            _flag(field.name),
            type=click.IntRange(min=1) if field.name.endswith("_row") else str,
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
    """
    settings = Settings.from_environment()
    try:
        table = read_file(settings, file.read(), ReadOptions(**options))
        report = rank_table(settings, table, method, normalization)
    except ServiceError as error:
        raise click.ClickException(_explain(error)) from error
    for warning in report.warnings:
        click.echo(f"Warning: {_with_flags(warning.detail)}", err=True)
    click.echo(_render(output_format, table, report), nl=False)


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
        return orjson.dumps(report, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)
    if output_format == "csv":
        values = {item["key"]: item["values"] for item in alternatives_of(table)}
        content = results_csv(
            ((result, values[result.key]) for result in report.items),
            list(report.weights),
            targets=table.targets,
        )
        # Excel needs the byte-order mark in a file, while a pipe's reader would trip over it.
        is_file = sys.stdout.seekable() and not sys.stdout.isatty()
        return content if is_file else content.removeprefix(codecs.BOM_UTF8)
    text = "".join(line + "\n" for line in readable_lines(table, report))
    return text.encode(sys.stdout.encoding or "utf-8", "backslashreplace")
