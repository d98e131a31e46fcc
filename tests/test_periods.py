from datetime import date

import pytest

from topsis_rad.periods import Calendar, Period


@pytest.mark.parametrize(
    ("kind", "name", "start", "end"),
    [
        ("month", "2024-02", "2024-02-01", "2024-02-29"),
        ("quarter", "2026-Q4", "2026-10-01", "2026-12-31"),
        ("half_year", "2026-H1", "2026-01-01", "2026-06-30"),
        ("year", "0001", "0001-01-01", "0001-12-31"),
        ("month", "9999-12", "9999-12-01", "9999-12-31"),
    ],
)
def test_a_period_has_its_name_and_its_days(kind, name, start, end):
    period = Period.parse(name.lower())
    assert (period.kind, period.name, str(period.start), str(period.end)) == (
        kind,
        name,
        start,
        end,
    )
    assert {Calendar(kind).period_of(date.fromisoformat(day)) for day in (start, end)} == {period}


@pytest.mark.parametrize("name", ["", "0000", "26", "2026-3", "2026-13", "2026-Q5", "2026-03-01"])
def test_other_text_is_no_period(name):
    assert Period.parse(name) is None
