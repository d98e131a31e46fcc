import pytest

from topsis_rad.spreadsheets.writing.notations import PERCENT, SCORE, Notation

GRADED = Notation(labels={-1: "Poor", 2: 'A "B";[Red]', 3: "Two\nlines"})


@pytest.mark.parametrize(
    ("notation", "value", "text", "code"),
    [
        (Notation(1), 1234.25, "1,234.3", "#,##0.0"),
        (SCORE, 0.69995, "0.7000", "#,##0.0000"),
        (SCORE, -0.0, "0.0000", "#,##0.0000"),
        (PERCENT, 0.1235, "12.4%", "0.0%"),
        (Notation(), 1.5e300, "1.5e+300", "0.0##############E+0"),
        (Notation(2), 1e-30, "1e-30", "0.0##############E+0"),
        (GRADED, -1, "Poor", '#,##0;"Poor"'),
        (GRADED, 2, 'A "B";[Red]', r'[=2]"A "\""B"\"";[Red]";#,##0'),
        (GRADED, 3, "Two\nlines", "#,##0"),
    ],
)
def test_a_number_as_text_and_in_a_cell(notation, value, text, code):
    assert (notation.text(value), notation.code(value)) == (text, code)
