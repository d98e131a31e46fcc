"""Tells a file's format from its content, and refuses the others with what to save it as."""

import re
from typing import NoReturn

from topsis_rad.errors import InvalidError, UnsupportedFormatError

_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls) or one that is protected by a password",
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"PAR1": "a Parquet file",
    b"SQLite format 3": "a SQLite database",
    b"{\\rtf": "an RTF document",
}
_TEXT_FORMATS = {
    re.compile(r"\s*<(\?xml|!doctype|!--|html|table|head|meta|body|div)\b", re.I): (
        "a web page or XML, whatever its name ends in"
    ),
    re.compile(r"MIME-Version:", re.I): "a web archive, whatever its name ends in",
    re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])'): "JSON",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1e]")
_SAMPLE_LENGTH = 4096


def is_workbook(content: bytes) -> bool:
    """True for a ZIP container, false for what may be text. Raises for an empty or other file."""
    if not content.strip():
        raise InvalidError.at(
            "/file",
            "The file is empty. Send a CSV or XLSX file with a header row and a row for each "
            "supplier.",
            code="empty_file",
        )
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            refuse_format(kind)
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def check_is_delimited(text: str) -> None:
    """Raise if the text is HTML, XML, JSON or binary data."""
    sample = text[:_SAMPLE_LENGTH]
    for pattern, kind in _TEXT_FORMATS.items():
        if pattern.match(sample):
            refuse_format(kind)
    if len(_CONTROL.findall(sample)) > 2 + len(sample) // 25:
        refuse_format("neither text nor a workbook")


def refuse_format(kind: str) -> NoReturn:
    """Raise the error for an unsupported format. `kind` completes "The file is ..."."""
    raise UnsupportedFormatError(
        f"The file is {kind}. Open the table in a spreadsheet program and save it as "
        "Excel Workbook (.xlsx) or CSV UTF-8, with no password.",
        code="unsupported_file_format",
    )
