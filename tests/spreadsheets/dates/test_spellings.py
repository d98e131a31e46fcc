"""Dates as people and spreadsheets write them."""

from datetime import date

import pytest

from topsis_rad.spreadsheets.dates.date_columns import parse_dates, settle_order
from topsis_rad.spreadsheets.dates.spellings import parse_date

EPOCH = date(1899, 12, 30)
LAST_OF_MARCH = """2026-03-31|2026/3/31|2026.03.31|2026-03-31 23:59|2026-03-31T23:59:59.123Z
2026-03-31T00:30:00+14:00|2026-03-31 23:00:00 -0800|2026-03-31 08:00:00 UTC|2026-03-31+02:00
2026-03-31T10:00+01:00[Europe/Paris]|20260331|20260331T101500Z|20260331101500|31.03.2026|31.3.26
31. 3. 2026|31/03/26|31-03-2026|3/31/2026|3/31/26 2:05 PM|3/31/2026 2 PM|31.03.2026, 14:05 Uhr
31/03/2026 14h05|31-Mar-26|31MAR2026|31MAR2026:10:15:00|2026-Mar-31|March 31, 2026|Mar. 31st 2026
Tuesday, March 31, 2026|Tue 31 Mar 2026|Di, 31.03.2026|31. März 2026|31. Mrz 26|31 mars 2026
mardi 31 mars 2026|31 de marzo de 2026|31 de março de 2026|31 maart 2026|31 marca 2026
31. března 2026|31 марта 2026|2026年3月31日|2026년 3월 31일|２０２６-０３-３１|="2026-03-31"
2026-03|2026/03|03/2026|2026M03|Mar 2026|March 2026|Mar-26|2026年3月"""  # noqa: RUF001


def day_of(cell, epoch=None):
    written = parse_date(cell, epoch)
    return written and written.in_order(settle_order([written], None).order).as_date()


def test_every_spelling_gives_the_day_as_written():
    cells = LAST_OF_MARCH.replace("\n", "|").split("|")
    assert {cell: day_of(cell) for cell in cells} == dict.fromkeys(cells, date(2026, 3, 31))


@pytest.mark.parametrize("cell", [46112.0, 46112.99, "46112", "46112,5", 202603.0, "03.2026"])
def test_a_number_is_a_date_only_in_a_column_of_dates(cell):
    assert day_of(cell, EPOCH) == date(2026, 3, 31)
    assert day_of(cell) is None


def test_other_cells_are_no_dates():
    cells = ["", "2026", "3", "12.5", "31-Mar", "Q1 2026", "Mars Ltd", "jui 2026", "14:05", 2026.0]
    cells += ["PO-2026-03", "1e400", float("inf"), "Mar 2026 (est.)", "March to May 2026"]
    assert parse_dates(cells, EPOCH) == [None] * len(cells)


@pytest.mark.parametrize(
    ("cells", "order", "doubt"),
    [
        ("01/02/2026 13/02/2026", "dmy", None),
        ("01/02/2026 02/13/2026", "mdy", None),
        ("01/02/2026 03/02/2026", "dmy", "ambiguous"),
        ("01/01/2026 2026-02-03", "dmy", None),
        ("01.02.2026", "dmy", "dotted"),
        ("02/13/2026 02/14/2026 13/02/2026", "mdy", "mixed"),
        ("26/03/05 26/03/17", "dmy", "year_first"),
        ("05/03/26 17/03/26", "dmy", None),
    ],
)
def test_the_whole_column_settles_the_order(cells, order, doubt):
    settled = settle_order(parse_dates(cells.split(), None), None)
    assert (settled.order, settled.doubt) == (order, doubt)
