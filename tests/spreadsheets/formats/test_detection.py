"""Files that are neither delimited text nor a workbook."""

import pytest

from tests.spreadsheets.support import refusal
from topsis_rad.errors import UnsupportedFormatError


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), ".xls"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table><tr><td>1,2", "web page"),
        ('[{"a": 1, "b": 2}]'.encode("utf-16"), "JSON"),
        (bytes(range(256)) * 4, "neither text nor a workbook"),
    ],
)
def test_another_format_is_told_what_to_be_saved_as(content, kind):
    error = refusal(content)
    assert isinstance(error, UnsupportedFormatError)
    assert kind in error.detail
    assert "save it as" in error.detail
