"""The hidden sheet that says whose workbook it is, and what it held when it was made."""

import base64
import hashlib

import msgspec

from topsis_rad.errors import InvalidError
from topsis_rad.spreadsheets.formats.grid import Grid, text_of

MARKS_SHEET, GUIDE_SHEET, RECORD_SHEET = "Marks", "Guide", "topsis-rad"

# A cell holds 32,767 characters.
_CELL_LENGTH = 30_000


class GivenRating(msgspec.Struct, array_like=True, frozen=True):
    """A mark, where None abstains, and the `comment_digest` of its comment."""

    value: float | None
    comment: str


class WorkbookRecord(msgspec.Struct, frozen=True):
    """Workbooks outlive releases, so a new field needs a default."""

    problem_id: str
    evaluator_id: str
    period: str | None
    # It tells one download from the next.
    serial: str
    # By supplier and then by criterion. Every supplier is here, marked or not.
    ratings: dict[str, dict[str, GivenRating]]


def comment_digest(comment: str | None) -> str:
    """Stands for a comment, whatever a spreadsheet does to its spacing. Empty for none."""
    plain = " ".join(text_of((comment or "").strip()).split())
    return plain and hashlib.sha256(plain.encode()).hexdigest()[:16]


def record_cells(record: WorkbookRecord) -> list[str]:
    """The cells of the sheet's first column, in letters that no spreadsheet alters."""
    text = base64.b64encode(msgspec.json.encode(record)).decode()
    return [text[start : start + _CELL_LENGTH] for start in range(0, len(text), _CELL_LENGTH)]


def read_record(grid: Grid) -> WorkbookRecord:
    text = "".join(str(row.cell(0)) for row in grid.rows)
    try:
        return msgspec.json.decode(base64.b64decode(text, validate=True), type=WorkbookRecord)
    except (ValueError, RecursionError, msgspec.DecodeError):
        raise InvalidError.at(
            "/file",
            f'The hidden sheet "{RECORD_SHEET}", which says whose workbook this is, has been '
            "changed. Download a new workbook, and copy the marks into it.",
            code="damaged_workbook",
        ) from None
