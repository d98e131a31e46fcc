"""Opens an exported workbook."""

import io
import re
import zipfile

import openpyxl

_MERGES = re.compile(rb'<mergeCells.*</mergeCells>|<c r="\w+" s="\d+"/>')


def open_workbook(content):
    """Without merges and the empty cells under them, which openpyxl is very slow to read."""
    lighter = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(lighter, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            copy.writestr(name, _MERGES.sub(b"", part) if b"<mergeCells" in part else part)
    return openpyxl.load_workbook(lighter)
