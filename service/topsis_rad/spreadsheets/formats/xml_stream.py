"""Streams elements from a workbook's XML in bounded memory, whatever else the XML holds."""

import io
from collections.abc import Callable, Iterator, Mapping, Set
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from openpyxl.xml.constants import SHEET_MAIN_NS

from topsis_rad.errors import TooLargeError

_CHUNK = 2**16
# A wanted element is held whole, which can take seventy times its size.
_LARGE_ELEMENT_BYTES = 2**18
_MAX_ELEMENT_BYTES = 2 * 2**20
_MAX_DEPTH = 32
# The parser keeps every distinct name of an element, attribute or namespace until it ends.
_MAX_NAMES = 2_000
_MAX_NAME_LENGTH = 500


def tag_of(name: str, namespace: str = SHEET_MAIN_NS) -> str:
    """A name as the streamed elements spell it."""
    return f"{namespace} {name}"


def find_child(parent: Element, tag: str) -> Element | None:
    """The first child with a tag. `Element.find` would take these tags for paths."""
    for child in parent:
        if child.tag == tag:
            return child
    return None


def child_text(parent: Element, tag: str) -> str | None:
    """The text of the first child with a tag, or None if there is no such child."""
    for child in parent:
        if child.tag == tag:
            return child.text or ""
    return None


def stream_elements(
    archive: ZipFile,
    part: str,
    wanted: Mapping[str, str],
    max_elements: int,
    wait_for_memory: Callable[[], None],
    last_tags: Set[str] = frozenset(),
) -> Iterator[Element]:
    """Yield the wanted elements of a part, and keep nothing of what has been read.

    `wanted` maps a parent's tag to its children's. Parsing stops after any of the `last_tags`.
    `max_elements` counts all but those inside a wanted one.
    """
    with archive.open(part) as source:
        # A document type, and so any entity, can only come before the first element.
        head = source.read(_CHUNK)
    next(iterparse(io.BytesIO(head), events=("start",), forbid_dtd=True))
    builder = TreeBuilder()
    tree = builder.start("", {})
    names: dict[str, str] = {}
    parser = _parser(builder, names)
    pending_bytes = finished = 0
    with archive.open(part) as source:
        while True:
            chunk = source.read(_CHUNK)
            parser.Parse(chunk, not chunk)
            pending_bytes += len(chunk)
            for element, is_wanted in _take_finished(tree, wanted, is_open=bool(chunk)):
                pending_bytes, finished = 0, finished + 1
                if is_wanted:
                    yield element
                elif element.tag in last_tags:
                    return
            has_odd_names = len(names) > _MAX_NAMES or any(map(_is_too_long, names))
            if pending_bytes > _MAX_ELEMENT_BYTES or finished > max_elements or has_odd_names:
                _refuse()
            if not chunk:
                return
            if pending_bytes > _LARGE_ELEMENT_BYTES:
                wait_for_memory()


def _parser(builder: TreeBuilder, names: dict[str, str]) -> expat.XMLParserType:
    """A parser that feeds the builder, and lists in `names` all that it has to remember."""

    def check_namespace(_prefix: str | None, uri: str | None) -> None:
        # It becomes part of every name in it, so it cannot wait for the end of a chunk.
        if _is_too_long(uri):
            _refuse()

    parser = expat.ParserCreate(namespace_separator=" ", intern=names)
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.StartNamespaceDeclHandler = check_namespace
    return parser


def _is_too_long(name: str | None) -> bool:
    return len(name or "") > _MAX_NAME_LENGTH


def _take_finished(
    parent: Element, wanted: Mapping[str, str], is_open: bool, depth: int = 0
) -> Iterator[tuple[Element, bool]]:
    """Remove the finished elements under a parent, and yield each with whether it is wanted.

    Of a parent that `is_open`, the last child may still be growing, so it stays.
    """
    if depth > _MAX_DEPTH:
        _refuse()
    wanted_tag, children = wanted.get(parent.tag), list(parent)
    growing = children[-1] if is_open and children else None
    parent.clear()
    if growing is not None:
        parent.append(growing)
    for child in children:
        if child.tag != wanted_tag and len(child):
            yield from _take_finished(child, wanted, child is growing, depth + 1)
        if child is not growing:
            yield child, child.tag == wanted_tag


def _refuse() -> NoReturn:
    raise TooLargeError(
        "The workbook holds more in one sheet, row or cell than can be read. Copy the table into "
        "a new workbook, or save it as CSV."
    )
