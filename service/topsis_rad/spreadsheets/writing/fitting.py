"""Fits a table to the width of a page. Widths are estimates, in the width of a digit."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.tables import Heading, Row, Table, TreeLabel

PADDING = 2
_LONGEST_WORD = 16
_NARROW_TEXT, _NARROWEST_TEXT = 17, 13
_WIDE_TEXT = 80
_ASCII_WIDTHS = {
    **dict.fromkeys(" !'(),-./:;I[]fijlrt", 0.55),
    **dict.fromkeys("&ABCDEFGHKNOPQRSUVXYZw", 1.3),
    **dict.fromkeys("%@MWm", 1.65),
}


@dataclass(frozen=True)
class Span:
    """How narrow a column can be and still read well, and how wide it must be to wrap nothing."""

    least: float
    most: float


def text_width(text: str) -> float:
    if text.isascii():
        return sum(_ASCII_WIDTHS.get(sign, 1) for sign in text)
    return sum(_ASCII_WIDTHS.get(sign) or _foreign_width(sign) for sign in text)


def indent_of(value: Value) -> int:
    return 2 * value.depth if type(value) is TreeLabel else 0


def wrap(text: str, width: float) -> list[str]:
    """The lines that a text takes in a column. Joined, they are the text again."""
    room, lines = width - PADDING - indent_of(text), []
    for paragraph in text.splitlines(keepends=True):
        line, used = "", 0.0
        for piece in _pieces(paragraph, room):
            if line and used + text_width(piece.rstrip()) > room:
                lines.append(line)
                line, used = "", 0.0
            line, used = line + piece, used + text_width(piece)
        lines.append(line)
    return lines


def spans_of(
    headings: Sequence[Heading], rows: Sequence[Row], narrow_text: float = _NARROW_TEXT
) -> list[Span]:
    columns = ([row[column] for row in rows] for column in range(len(headings)))
    return [_span(*column, narrow_text) for column in zip(headings, columns, strict=True)]


def cut_to_width(table: Table, rows: Sequence[Row], width: float) -> list[dict[int, float]]:
    """Cut a table into as few parts as fit a width. A part maps its columns to their widths."""
    for narrow_text in (_NARROW_TEXT, _NARROWEST_TEXT):
        spans = spans_of(table.headings, rows, narrow_text)
        if sum(span.least for span in spans) <= width:
            return [share_width(dict(enumerate(spans)), width)]
    leading, rest = range(table.leading_columns), range(table.leading_columns, len(spans))
    for column in leading:
        # A name that wraps would lengthen every part.
        least, most = spans[column].least, spans[column].most
        spans[column] = Span(max(least, min(most, width / (2 + len(leading)))), most)
    room = width - sum(spans[column].least for column in leading)

    def pack(most: int) -> list[list[int]]:
        parts: list[list[int]] = [[]]
        for column in rest:
            needed = sum(spans[each].least for each in (*parts[-1], column))
            if parts[-1] and (
                needed > room or len(parts[-1]) == most or column == table.cut_before
            ):
                parts.append([])
            parts[-1].append(column)
        return parts

    parts = pack(len(rest))
    if len(parts[-1]) == 1:
        parts = min(pack(math.ceil(len(rest) / len(parts))), parts, key=len)
    return [
        share_width({column: spans[column] for column in (*leading, *part)}, width)
        for part in parts
    ]


def share_width(spans: dict[int, Span], width: float) -> dict[int, float]:
    """Give each column its least, and what is left first to those that would wrap."""
    least, most = (
        sum(each.least for each in spans.values()),
        sum(each.most for each in spans.values()),
    )
    if not least < width < most:
        wanted = {
            column: each.least if width <= least else each.most for column, each in spans.items()
        }
        return {column: each * width / sum(wanted.values()) for column, each in wanted.items()}
    widths, spare = {}, width - least
    by_want = sorted(spans, key=lambda column: spans[column].most - spans[column].least)
    for place, column in enumerate(by_want):
        extra = min(spans[column].most - spans[column].least, spare / (len(spans) - place))
        widths[column], spare = spans[column].least + extra, spare - extra
    return {column: widths[column] for column in spans}


def _span(heading: Heading, cells: Sequence[Value], narrow_text: float) -> Span:
    def widths(of_texts: bool) -> Iterator[float]:
        for cell in cells:
            if isinstance(cell, str) == of_texts:
                yield text_width(heading.show(cell)[: 2 * _WIDE_TEXT]) + indent_of(cell)

    texts, numbers = max(widths(True), default=0), max(widths(False), default=0)
    # A heading is bold, and may take some three lines.
    title = 1.08 * text_width(heading.text)
    word = 1.08 * max(map(text_width, heading.text.split()), default=0)
    least = max(numbers, min(texts, narrow_text), min(max(word, title / 3), _LONGEST_WORD))
    most = max(least, min(texts, _WIDE_TEXT), min(title, _LONGEST_WORD))
    # A text is indented, and needs a digit to spare.
    padding = PADDING + (heading.notation is None)
    return Span(least + padding, most + padding)


def _pieces(paragraph: str, room: float) -> Iterator[str]:
    """Its words, each with the space after it. One that fits no line comes sign by sign."""
    *words, last = paragraph.split(" ")
    for word in (*(f"{word} " for word in words), last):
        yield from word if text_width(word.rstrip()) > room else [word]


def _foreign_width(sign: str) -> float:
    if unicodedata.east_asian_width(sign) in "WF":
        return 1.85
    return 1 if sign.isascii() else 1.15 * (not unicodedata.combining(sign))
