"""A long file is refused as soon as that is certain, and never sooner."""

import pytest

from tests.spreadsheets.support import open_content, read, refusal, values, warnings_of
from tests.support.costly_files import csv_file, prices, prices_workbook
from topsis_rad.spreadsheets.options import Destination, StoredCriterion
from topsis_rad.spreadsheets.reader import preview_table
from topsis_rad.spreadsheets.rows import supplier_count

ROWS, MOST = 3_000, 1_100
HEADER = ["Supplier", "Price", "Date"]
# If reading came this far, it would give another error.
UNREADABLE_END = b'"Open,1\nLast,2\n'


def table_of(line, rows=ROWS):
    return csv_file(HEADER, rows, line)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (prices(ROWS), {}),
        (prices(ROWS, 1_500), {"aggregate": ["sum"]}),
        (prices(ROWS), {"last_row": 2_000, "skip_row": [5]}),
        (b"Bids\n" * 1_200 + prices(ROWS), {"header_row": 1_201}),
        (table_of(lambda n: f"S{n},{n}x,"), {}),
        (table_of(lambda n: f"S{n},,"), {}),
        (table_of(lambda n: f"Lot {n}: north,{n},"), {}),
        (table_of(lambda n: f"S{n},1,2026-0{n % 2 + 1}-03"), {"filter": ["Date:2026-02"]}),
        (table_of(lambda n: f"S{n},1,{n % 28 + 1}/02/2026"), {"filter": ["Date:2026-Q1"]}),
    ],
    ids=[
        *("plain", "aggregated", "cut", "under titles", "bad cells", "no values", "prose keys"),
        *("filtered", "local dates"),
    ],
)
def test_reading_stops_at_too_many_suppliers(content, options):
    error = refusal(content + UNREADABLE_END, max_alternatives=MOST, **options)
    assert error.code == "limit_exceeded"
    assert "at least 1," in error.detail
    assert "at most 1,100" in error.detail


def test_a_workbook_is_not_read_to_its_end_either():
    source = open_content(prices_workbook(ROWS), max_alternatives=MOST)
    assert len(source.grid.rows) < MOST + 300
    table = preview_table(source)
    assert [error.code for error in table.errors] == ["limit_exceeded"]
    assert list(warnings_of(table)) == ["partly_read"]
    assert MOST < table.suppliers_at_least < MOST + 300
    assert table.suppliers.keys[:2] == ["S0", "S1"]


def test_reading_stops_at_repeated_keys_with_no_aggregate():
    error = refusal(prices(ROWS, 50) + UNREADABLE_END, max_alternatives=MOST)
    assert (error.code, len(error.faults)) == ("repeated_key", 10)
    assert error.detail.startswith('Row 52, column A ("Supplier"): "S0" is in row 2 too.')


@pytest.mark.parametrize(
    ("key", "code"),
    [("", "missing_key"), ("Total {}", "ambiguous_row"), ("Total", "ambiguous_row")],
)
def test_reading_stops_at_more_other_rows_than_subtotals_could_be(monkeypatch, key, code):
    monkeypatch.setattr(supplier_count, "_OTHER_ROWS", 0)
    content = table_of(lambda n: f"S{n},1," if n < 150 else f"{key.format(n)},{n},")
    error = refusal(content + UNREADABLE_END, max_alternatives=MOST)
    assert error.code == code
    assert error.detail.startswith("Row 152")


def test_reading_stops_if_there_is_no_table():
    content = b"Supplier\n" + b"Alder\n" * ROWS + UNREADABLE_END
    assert refusal(content, max_alternatives=MOST).code == "no_table"


def suppliers_and(other):
    """As many suppliers as may be, each followed by two other rows."""
    return table_of(lambda n: f"S{n},{n + 5},\n{other(n)}\n{other(n)}", MOST)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (prices(ROWS, MOST), {"aggregate": ["mean"]}),
        (prices(ROWS, MOST), {"aggregate": ["Price:mean"]}),
        (table_of(lambda n: "\u200b" * (n > 1_500) + f"S{n % MOST},1,"), {"aggregate": ["sum"]}),
        (prices(ROWS), {"last_row": MOST + 1}),
        (prices(ROWS), {"skip_row": range(2, ROWS - MOST + 2)}),
        (
            table_of(lambda n: f"S{n},1,{2025 + (n >= ROWS - MOST)}-01-03"),
            {"filter": ["Date:2026"]},
        ),
        (
            table_of(lambda n: f"S{n},1,{'02/05' if n < ROWS - MOST else '20/02'}/2026"),
            {"filter": ["Date:2026-02"]},
        ),
        (suppliers_and(lambda n: f"S{n} Total,{n + 5},"), {}),
        (suppliers_and(lambda n: f",{n + 5},"), {}),
        (suppliers_and(lambda n: f"Note {n}: late"), {}),
        (suppliers_and(lambda n: "Supplier,Price,Date"), {}),
        (suppliers_and(lambda n: f"{'-' * (n + 3)},---,---"), {}),
        (prices(MOST) + b"\n" + b"".join(b"Remark%d\n" % n for n in range(ROWS)), {}),
        (
            table_of(lambda n: f"S{n % MOST},1," + "," * (n > 1_400)),
            {"aggregate": ["sum"], "ignore": ["@D"]},
        ),
    ],
    ids=[
        *("aggregated", "aggregated by column", "keys spelled twice", "cut", "skipped", "filtered"),
        *("dates settled late", "subtotals", "keyless subtotals", "notes", "headers", "dividers"),
        *("remarks below", "late column"),
    ],
)
def test_a_file_with_more_rows_than_suppliers_is_read(content, options):
    found = values(content, max_alternatives=MOST, **options)
    assert len(found) == MOST
    assert found == values(content, **options)


def test_rows_of_rules_are_not_counted_as_suppliers():
    rules = (
        "Group,Cost,\nGroup weight,1,\nOptional,0,\nTie breaker,1,\nMin value,0,\nMáximo,9999,\n"
    )
    suppliers = "".join(f"S{n % MOST},{n},\n" for n in range(ROWS))
    content = f"Supplier,Price,Date\n{rules}{suppliers}"
    assert len(values(content, max_alternatives=MOST, aggregate=["mean"])) == MOST


def test_rows_below_the_last_are_counted_though_few_are_listed():
    table = read(prices(ROWS), last_row=11)
    assert len(table.left_out) == 100
    assert warnings_of(table)["skipped_rows_left_out"].endswith(
        '21 and 2,980 more ("S10", "S11", "S12" and 2,987 more).'
    )


def test_suppliers_are_counted_in_the_column_that_holds_a_problems_keys():
    def into(key):
        destination = Destination([StoredCriterion("Price")], {key})
        return {"destination": destination, "max_alternatives": MOST, "aggregate": ["sum"]}

    header = ["Vendor no", "Plant", "Price"]
    few_plants = csv_file(header, ROWS, lambda n: f"V{n},P{n % 7},1")
    assert sum(price for (price,) in values(few_plants, **into("P1")).values()) == ROWS
    assert refusal(few_plants, **into("V1")).code == "limit_exceeded"
    few_vendors = csv_file(header, ROWS, lambda n: f"V{n % 7},P{n},1")
    assert "at least" in refusal(few_vendors, **into("P1")).detail


def wide_table(cell):
    header = ["Supplier", "Year", *(f"C{column}" for column in range(60))]
    return csv_file(header, 1_700, lambda n: f"S{n},{2025 + n % 2}" + f",{cell(n)}" * 60)


def test_a_large_table_is_refused_at_the_first_criterion_too_many():
    error = refusal(wide_table(str), max_criteria=5)
    assert (error.code, "at least 6 criteria" in error.detail) == ("limit_exceeded", True)


def test_a_large_table_is_refused_at_the_criterion_that_makes_too_many_cells():
    content = wide_table(str)
    error = refusal(content, max_problem_cells=51_000)
    assert (error.code, "at least 52,700 cells" in error.detail) == ("limit_exceeded", True)
    assert len(values(content, max_problem_cells=51_000, filter=["Year:2025"])) == 850
    assert len(values(content, max_problem_cells=120, key_column="Year", aggregate=["sum"])) == 2


def test_a_large_table_is_refused_once_it_has_many_bad_cells_that_no_filter_leaves_out():
    content = wide_table(lambda n: "1O" if n % 2 else "10")
    table = preview_table(open_content(content))
    assert "partly_read" in warnings_of(table)
    assert [(error.code, error.row) for error in table.errors] == [
        ("not_a_number", row) for row in range(3, 203, 2)
    ]
    assert len(values(content, filter=["Year:2025"])) == 850
