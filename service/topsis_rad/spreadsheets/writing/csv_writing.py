"""Writes CSV that spreadsheet programs open correctly."""

import codecs
import io
import re
from collections.abc import Iterable, Sequence

from topsis_rad.text import number

Value = str | float | None

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def write_csv(rows: Iterable[Sequence[Value]], delimiter: str = ",", decimal: str = ".") -> bytes:
    """Write rows as CSV, with an apostrophe before text that could run as a formula.

    The file is UTF-8 with a byte-order mark, without which Excel assumes a legacy code page.
    """
    # LibreOffice splits at any of these by default, so a;=1 must be quoted whatever the delimiter.
    # The csv module cannot be told that.
    needs_quotes = re.compile(f'[",;\t\r\n{re.escape(delimiter)}]').search

    def spell(value: Value) -> str:
        if value is None:
            return ""
        if not isinstance(value, str):
            text = number(value).replace(".", decimal)
            return f'"{text}"' if delimiter in text else text
        if value.startswith(_FORMULA_STARTS) or value.lstrip().startswith("="):
            value = "'" + value
        return '"' + value.replace('"', '""') + '"' if needs_quotes(value) else value

    output = io.BytesIO()
    output.write(codecs.BOM_UTF8)
    output.writelines(f"{delimiter.join(map(spell, row))}\r\n".encode() for row in rows)
    return output.getvalue()
