"""What a file may expand to, and when it first waits for memory."""

import tracemalloc

import pytest

from tests.spreadsheets.support import SAMPLES, read, refusal, values
from tests.support.costly_files import (
    csv_file,
    number_cell,
    packed_workbook,
    prices,
    shared_cell,
    shared_text_workbook,
    sheet_rows,
    text_cell,
)
from topsis_rad.errors import TooLargeError, UnavailableError
from topsis_rad.spreadsheets.formats import delimited, row_list
from topsis_rad.spreadsheets.numbers import digit_patterns

HEADER = ["Supplier", "Price", "Note"]
LIMIT = 1_000_000
ZEROS = f'<numFmts><numFmt numFmtId="164" formatCode="{"0" * 250}"/></numFmts>'


def rows_with(note, rows=200):
    return sheet_rows(HEADER, rows, lambda n: text_cell(f"S{n}") + number_cell(n) + note(n))


EXPANDING = {
    "attributes": lambda: shared_text_workbook(200, 1),
    "keys": lambda: packed_workbook(
        sheet_rows(HEADER, 200, lambda n: shared_cell(0) + number_cell(n)), ["k" * 9_000]
    ),
    "headers": lambda: packed_workbook([f"<row>{shared_cell(0) * 200}</row>"], ["h" * 9_000]),
    "digits": lambda: shared_text_workbook(200, 1, "1" * 9_000),
    "two-byte characters": lambda: shared_text_workbook(200, 1, "я" * 3_000),
    "one four-byte character": lambda: shared_text_workbook(200, 1, "x" * 1_500 + "😀"),
    "characters that compose to three": lambda: shared_text_workbook(200, 1, "\ufb2c" * 1_000),
    "unused strings": lambda: packed_workbook(rows_with(lambda n: ""), ["😀" + "x" * 999] * 300),
    "a merged text": lambda: packed_workbook(
        rows_with(lambda n: "" if n else text_cell("m" * 9_000)),
        after='<mergeCells><mergeCell ref="C2:C201"/></mergeCells>',
    ),
    "padded numbers": lambda: packed_workbook(
        rows_with(lambda n: '<c s="0"><v>1</v></c>' * 25),
        styles=ZEROS + '<cellXfs><xf numFmtId="164"/></cellXfs>',
    ),
}


@pytest.mark.parametrize("kind", EXPANDING)
def test_text_counts_once_for_each_cell_that_shows_it(kind):
    error = refusal(EXPANDING[kind](), max_unpacked_bytes=LIMIT)
    assert isinstance(error, TooLargeError)
    assert "text takes more than 1,000,000 bytes" in error.detail


def test_text_within_the_limit_is_read_whole():
    table = read(shared_text_workbook(99, 1), max_unpacked_bytes=LIMIT)
    assert [len(text) for text in table.suppliers.attributes["Note 0"]] == [9_990] * 99


def peak_of(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("text", ["x" * 9_000, "1" * 9_000], ids=["letters", "digits"])
def test_a_shared_text_is_not_copied_to_look_for_numbers_in_it(text):
    content = shared_text_workbook(1_000, 1, text)
    assert peak_of(lambda: read(content)) < 1_000 * len(text) / 3


def test_a_long_heading_over_many_columns_is_cut():
    rows = [text_cell("Bids") + shared_cell(0), text_cell("Supplier") + text_cell("Q1") * 3]
    content = packed_workbook(
        [
            f"<row>{row}</row>"
            for row in [*rows, text_cell("A") + text_cell("Fine") * 2 + number_cell(1)]
        ],
        ["h" * 500_000],
    )
    table = read(content, header_row=2, column=["@D:Price"])
    assert [len(column.header) for column in table.columns[1:]] == [10_003] * 3


@pytest.mark.parametrize(
    "xml",
    [
        "<a>" * 30_000 + "<row/>" + "</a>" * 30_000,
        "".join(f"<a{n}/>" for n in range(3_000)),
        "<row " + " ".join(f'a{n}=""' for n in range(3_000)) + "/>",
        f'<a xmlns="{"n" * 1_000}"/>',
    ],
    ids=["deep", "many tags", "many attributes", "long namespace"],
)
@pytest.mark.parametrize("part", ["after", "styles"])
def test_xml_that_the_parser_would_have_to_keep_is_refused(xml, part):
    content = packed_workbook(rows_with(lambda n: "", 2), **{part: xml})
    assert isinstance(refusal(content), TooLargeError)


def test_styles_and_other_elements_are_not_kept():
    fonts = "<fonts>" + '<font><sz val="9"/></font>' * 30_000 + "</fonts>"
    content = packed_workbook(rows_with(lambda n: "", 2), after=fonts, styles=fonts)
    assert peak_of(lambda: values(content)) < 5_000_000


def busy():
    raise UnavailableError("Busy.")


LARGE = {
    "shared text": lambda: shared_text_workbook(500, 1),
    "packed sheet": lambda: packed_workbook(rows_with(lambda n: text_cell("x" * 30_000))),
    "long row": lambda: packed_workbook(rows_with(lambda n: "<c/>" * 100_000, 1)),
    "sparse sheet": lambda: packed_workbook(rows_with(lambda n: '<c r="ALL1"><v>1</v></c>', 400)),
    "ragged rows": lambda: csv_file(HEADER + ["x"] * 900, 400, lambda n: f"S{n},1"),
    "many rows": lambda: prices(31_000),
    "long headers": lambda: csv_file(
        [*HEADER, *(f"{'h' * 190} {n}" for n in range(20))], 1_200, lambda n: f"S{n},1" + ",x" * 21
    ),
}


@pytest.mark.parametrize("kind", LARGE)
def test_a_small_file_that_expands_to_much_waits_for_memory(kind):
    content = LARGE[kind]()
    assert len(content) < 2**19
    assert isinstance(refusal(content, wait_for_memory=busy), UnavailableError)


def test_an_ordinary_file_does_not_wait():
    header = ["Supplier", *(f"Criterion {n}" for n in range(20))]
    sheet = sheet_rows(header, 2_000, lambda n: text_cell(f"S{n}") + number_cell(n) * 20)
    for content in (
        (SAMPLES / "scorecard.xlsx").read_bytes(),
        packed_workbook(sheet),
        csv_file(header, 4_000, lambda n: f"S{n}" + ",12.25" * 20),
    ):
        assert values(content, wait_for_memory=busy)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_when_it_is_packed_and_cut_into_pieces(monkeypatch, line_end):
    lines = [f'S{n},{n} {"€" * (n > 40)},"a{line_end}b"' if n % 3 else f"S{n},0" for n in range(71)]
    lines += [f"T{n},0" for n in range(20)]
    text = line_end.join(["Bids", "Supplier,Price,Note", *lines, "Total,1656", "", "Source: ERP"])

    def reading():
        table = read(text)
        suppliers = table.suppliers
        return (
            table.warnings,
            table.left_out,
            list(suppliers.rows),
            values(text),
            suppliers.attributes,
        )

    whole = reading()
    assert [row.reason for row in whole[1]] == ["title", "summary", "note"]
    monkeypatch.setattr(row_list, "_UNPACKED_ROWS", 5)
    monkeypatch.setattr(delimited, "_PIECE_LENGTH", 7)
    monkeypatch.setattr(digit_patterns, "_PIECE_CELLS", 16)
    assert reading() == whole
