"""Builds test files, reads them, and gives the results as plain lists and dicts."""

import io
import json
import math
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
import xlsxwriter

from topsis_rad.errors import ServiceError
from topsis_rad.spreadsheets.options import FileLimits, ReadOptions
from topsis_rad.spreadsheets.reader import read_table
from topsis_rad.spreadsheets.source import open_source

SAMPLES = Path(__file__).parent / "samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))


LIMITS = FileLimits(
    max_cells=10**6,
    max_unpacked_bytes=10**8,
    max_alternatives=10**5,
    max_criteria=200,
    max_problem_cells=10**6,
    max_lines=10**5,
)


def open_content(content, **given):
    """Open a file. Each keyword is a limit or an option."""
    options = {name: value for name, value in given.items() if not hasattr(LIMITS, name)}
    limits = replace(LIMITS, **{name: given[name] for name in given.keys() - options.keys()})
    content = content.encode() if isinstance(content, str) else content
    return open_source(content, ReadOptions(**options), limits)


def read(content, *, destination=None, **options):
    return read_table(open_content(content, **options), destination)


def rows_of(table):
    return {
        key: [None if math.isnan(value) else value for value in values]
        for key, values in zip(table.suppliers.keys, table.suppliers.values.tolist(), strict=True)
    }


def values(content, **options):
    """Read a file, and return each supplier's values by key, with None for missing."""
    return rows_of(read(content, **options))


def refusal(content, **options):
    """Return the error that reading the file must raise."""
    with pytest.raises(ServiceError) as raised:
        read(content, **options)
    return raised.value


def warnings_of(table):
    return {warning.code: warning.detail for warning in table.warnings}


def roles_of(table):
    return {column.header: column.role for column in table.columns}


def workbook(*sheets, finish=None):
    """Build an XLSX file. Each sheet is a list of rows, and a cell may be (number, format).

    `finish` is called with the worksheets before the file is saved.
    """
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, tuple):
                        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
                    else:
                        sheet.write(row, column, cell)
        if finish:
            finish(*book.worksheets())
    return output.getvalue()


def with_changed_part(content, part, change):
    """The workbook with one part's bytes changed."""
    output = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if name == part else source.read(name))
    return output.getvalue()


def paths_of(table):
    """Each grouped criterion's groups from the outermost, as in "Technical > Quality"."""
    parents = {group.key: group.group for group in table.groups}

    def path(key):
        return f"{path(parents[key])} > {key}" if parents[key] else key

    return {column.criterion: path(column.group) for column in table.criteria if column.group}


def shares_of(table):
    """The nominal share of each criterion and group, in percent to one decimal."""
    nodes = {group.key: (group.weight, group.group) for group in table.groups}
    for column in table.criteria:
        nodes[column.criterion] = (1 if column.weight is None else column.weight, column.group)

    def share(key):
        weight, parent = nodes[key]
        total = sum(each for each, of in nodes.values() if of == parent)
        return weight and weight / total * (share(parent) if parent else 100)

    return {key: round(share(key), 1) for key in nodes}
