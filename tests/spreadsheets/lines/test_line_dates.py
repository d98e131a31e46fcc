"""The dates of order lines."""

import io
from datetime import UTC, datetime, timedelta

import pytest
import xlsxwriter

from tests.spreadsheets.lines.support import errors_of, lines_of, preview, read
from tests.spreadsheets.support import warnings_of


def dated(*cells, header="Date"):
    return f"Supplier;{header};Late\n" + "".join(f"A;{cell};1\n" for cell in cells)


def days_of(content, **options):
    return [line[1] for line in lines_of(read(content, **options))]


def test_an_open_order_is_asked_for():
    text = dated("01/02/26", "03/02/26")
    (error,) = preview(text).errors
    assert (error.code, error.option) == ("ambiguous_date", "date_order")
    assert "`date_order=dmy`" in error.detail
    assert "`date_order=mdy`" in error.detail
    assert days_of(text, date_order="dmy") == ["2026-02-01", "2026-02-03"]
    assert days_of(text, date_order="mdy") == ["2026-01-02", "2026-03-02"]
    assert days_of(text, date_order="ymd") == ["2001-02-26", "2003-02-26"]


def test_dots_mean_the_day_first_and_a_warning_says_so():
    table = read(dated("01.02.2026"))
    assert (lines_of(table)[0][1], table.date_order) == ("2026-02-01", "dmy")
    assert "date_order_assumed" in warnings_of(table)


def test_a_month_with_two_digits_is_warned_of_since_they_may_be_a_day():
    table = read(dated("Feb-24"))
    assert lines_of(table)[0][1] == "2024-02-29"
    assert "month_assumed" in warnings_of(table)


def test_each_bad_date_is_named_by_row_and_cause():
    sound = ["13/01/2026", "14/01/2026"]
    faulty = ["01/15/2026", "31/02/2026", "", "soon", "1899-12-31", "2026-01-01 to 2026-01-31", "7"]
    assert [error[:2] for error in errors_of(dated(*sound, *faulty))] == [
        ("mixed_date_orders", 4),
        ("impossible_date", 5),
        ("missing_date", 6),
        ("not_a_date", 7),
        ("impossible_date", 8),
        ("not_a_date", 9),
        ("not_a_date", 10),
    ]
    assert errors_of(dated(*sound[:1]), date_order="mdy") == [
        ("mixed_date_orders", 2, "date_order")
    ]


def test_serial_numbers_are_dates_under_a_header_or_an_option():
    assert days_of(dated(46112, header="Lieferdatum")) == ["2026-03-31"]
    assert errors_of(dated(46112, header="When"))[0][0] == "no_date_column"
    assert days_of(dated(46112, header="When"), date_column="When") == ["2026-03-31"]


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_workbook_counts_its_dates_from_its_own_epoch(from_1904):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "date_1904": from_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Supplier", "Date", "Share"])
        for row, code in enumerate(["dd/mm/yyyy hh:mm", "General"], start=1):
            sheet.write(row, 0, "A")
            sheet.write(
                row,
                1,
                datetime.fromisoformat("2026-03-01 23:30"),
                book.add_format({"num_format": code}),
            )
            sheet.write(row, 2, 0.5, book.add_format({"num_format": "0%"}))
    assert lines_of(read(output.getvalue())) == [("A", "2026-03-01", 50)] * 2


def test_dates_in_the_future_are_warned_of_but_this_month_is_not():
    today = datetime.now(UTC).date()
    assert "future_dates" not in warnings_of(read(dated(today, f"{today:%Y-%m}")))
    assert "row 3" in warnings_of(read(dated(today, today + timedelta(5))))["future_dates"]


def test_dates_that_a_spreadsheet_has_half_converted_are_warned_of():
    assert "dates_may_be_swapped" in warnings_of(read(dated("2026-05-03", "13/03/2026")))
    assert "dates_may_be_swapped" not in warnings_of(read(dated("2026-03-25", "13/03/2026")))


def test_a_filter_reads_dates_alike_and_lines_outside_it_settle_the_order():
    text = dated("01/02/2026", "13/07/2026", "3-Feb-26", 46112, "never")
    assert days_of(text, filter=["Date:2026-H1"]) == ["2026-02-01", "2026-02-03", "2026-03-31"]
    assert errors_of(dated("01/02/2026"), filter=["Date:2026-02"]) == [
        ("ambiguous_date", None, "date_order")
    ]
