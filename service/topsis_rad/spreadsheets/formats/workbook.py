"""Opens an XLSX workbook within the limits, and hands out its sheets as grids."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from openpyxl.xml.constants import ARC_ROOT_RELS, REL_NS

from topsis_rad.errors import InvalidError, ServiceError, TooLargeError
from topsis_rad.spreadsheets.formats.cell_formats import CellFormatter, formatter_for
from topsis_rad.spreadsheets.formats.detection import refuse_format
from topsis_rad.spreadsheets.formats.expansion import LARGE_BYTES, TextTally
from topsis_rad.spreadsheets.formats.grid import Grid, StopCheck
from topsis_rad.spreadsheets.formats.sheet_xml import SheetReader, read_strings
from topsis_rad.spreadsheets.formats.xml_stream import stream_elements, tag_of
from topsis_rad.spreadsheets.options import FileLimits

_MAX_STYLES_BYTES = 12 * 2**20
_MAX_INDEX_BYTES = 4 * 2**20
_MAX_LINKS_BYTES = 2**19
_MAX_SHEETS = 256
_OTHER_CONTAINERS = {
    "content.xml": "an OpenDocument file (.ods)",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a presentation",
    "Index/Document.iwa": "a Numbers document",
}
# The built-in formats that East Asian editions use for dates.
_LOCAL_DATES = dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd")
# These show the currency of whoever opens the file, so they say nothing of the amount.
_LOCAL_CURRENCIES = dict.fromkeys([5, 6, 7, 8, 42, 44], "General")


class Workbook:
    """An opened XLSX file. A sheet's cells are parsed only when it is read."""

    def __init__(self, content: bytes, limits: FileLimits) -> None:
        self.hidden: set[str] = set()
        self._parts: dict[str, str] = {}
        self._limits = limits
        with _refusing_damage():
            self._archive = ZipFile(io.BytesIO(content))
            _check_container(self._archive, limits)
            self._reader = self._open(limits)

    @property
    def sheets(self) -> list[str]:
        return list(self._parts)

    def read(self, sheet: str, should_stop: StopCheck) -> Grid:
        with _refusing_damage():
            grid = self._reader.read(sheet, self._parts[sheet], should_stop)
        grid.epoch = self._epoch.date()
        return grid

    def _open(self, limits: FileLimits) -> SheetReader:
        index_part = _linked_part(self._links(ARC_ROOT_RELS), "officeDocument")
        if index_part is None:
            refuse_format("a Strict Open XML workbook, or no workbook at all")
        links = self._links(get_rels_path(index_part))  # type: ignore[no-untyped-call]
        for sheet in self._stream(index_part, _MAX_INDEX_BYTES, sheets="sheet"):
            kind, part = links[sheet.attrib[tag_of("id", REL_NS)]]
            if kind == f"{REL_NS}/worksheet":
                self._parts[sheet.attrib["name"]] = part
                if sheet.get("state", "visible") != "visible":
                    self.hidden.add(sheet.attrib["name"])
        if not 0 < len(set(self._parts.values())) == len(self._parts) <= _MAX_SHEETS:
            raise ValueError("no sheets, or too many")
        source = self._archive.read(index_part)
        self._epoch = MAC_EPOCH if _is_set(b"date1904", source) else WINDOWS_EPOCH
        strings = _linked_part(links, "sharedStrings")
        return SheetReader(
            self._archive,
            read_strings(self._archive, strings, limits) if strings else [],
            self._formatters(_linked_part(links, "styles")),
            _is_set(b"fullCalcOnLoad", source),
            limits,
            TextTally(limits),
        )

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """Map each relationship id in a part to its type and its target."""
        # openpyxl parses the part whole, so it must first pass the checks on a stream.
        list(self._stream(part, _MAX_LINKS_BYTES))
        links = get_dependents(self._archive, part)
        return {link.Id or "": (link.Type, link.target) for link in links}

    def _formatters(self, part: str | None) -> list[CellFormatter | None]:
        """The formatter of each cell style, by the style's index."""
        if part is None:
            return []
        codes, used = {**BUILTIN_FORMATS, **_LOCAL_DATES, **_LOCAL_CURRENCIES}, []
        for style in self._stream(part, _MAX_STYLES_BYTES, numFmts="numFmt", cellXfs="xf"):
            if style.tag == tag_of("xf"):
                used.append(int(style.get("numFmtId", 0)))
            else:
                codes[int(style.attrib["numFmtId"])] = style.get("formatCode", "")
        formatters = {each: formatter_for(codes.get(each, ""), self._epoch) for each in set(used)}
        return [formatters[each] for each in used]

    def _stream(self, part: str, limit: int, **children: str) -> Iterator[Element]:
        """Stream the named children of the named parents, from a part of at most `limit` bytes."""
        if self._archive.getinfo(part).file_size > limit:
            raise TooLargeError(
                f"The workbook's styles or index unpack to more than {limit:,} bytes. Copy the "
                "table into a new workbook, or save it as CSV."
            )
        wanted = {tag_of(parent): tag_of(child) for parent, child in children.items()}
        return stream_elements(self._archive, part, wanted, limit, self._limits.wait_for_memory)


def _linked_part(links: dict[str, tuple[str, str]], kind: str) -> str | None:
    return next((part for found, part in links.values() if found == f"{REL_NS}/{kind}"), None)


def _is_set(flag: bytes, source: bytes) -> bool:
    return re.search(flag + rb"""=["'](1|true)["']""", source) is not None


def _check_container(archive: ZipFile, limits: FileLimits) -> None:
    names = set(archive.namelist())
    for part, kind in _OTHER_CONTAINERS.items():
        if part in names:
            refuse_format(kind)
    if ARC_ROOT_RELS not in names:
        refuse_format("a ZIP archive, not a workbook")
    if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in archive.infolist()):
        raise ValueError("a compression that workbooks do not use")
    # zipfile hands out no more of a part than its declared size, so the sizes can be trusted.
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > limits.max_unpacked_bytes:
        raise TooLargeError(
            f"The workbook unpacks to {unpacked:,} bytes, and the limit is "
            f"{limits.max_unpacked_bytes:,}. Delete the sheets that are not needed, or save the "
            "table as CSV."
        )
    if unpacked > LARGE_BYTES:
        limits.wait_for_memory()


@contextmanager
def _refusing_damage() -> Iterator[None]:
    """Turn any failure to parse the workbook into a `damaged_workbook` error."""
    try:
        yield
    except ServiceError:
        raise
    # zipfile, zlib, expat and openpyxl raise a dozen unrelated classes for a broken file.
    except Exception as error:
        raise InvalidError.at(
            "/file",
            "The workbook is damaged or cut short. Open it in a spreadsheet program, save it "
            "again as Excel Workbook (.xlsx), and send it as binary data.",
            code="damaged_workbook",
        ) from error
