"""Reads and writes manifests, each in its own format.

Format 1 has no `format_version`, and every later one states it. A manifest is written in the oldest
format that holds all of it, so an evaluation that uses nothing new stays readable by old releases.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from topsis_rad.engine.methods import METHODS
from topsis_rad.errors import NewerFormatError
from topsis_rad.operations.codecs.manifest_v1 import ManifestV1
from topsis_rad.operations.codecs.manifest_v2 import ManifestV2
from topsis_rad.operations.codecs.structs import (
    FormatStruct,
    Target,
    copy_as,
    from_json,
    is_unknown_field,
    to_json,
)
from topsis_rad.operations.documents import Document, to_document
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.text import quote

# By format version, oldest first.
MANIFEST_FORMATS: Mapping[int, type[FormatStruct]] = {1: ManifestV1, 2: ManifestV2}

_VERSION_FIELD = "format_version"


def write_manifest(manifest: Manifest) -> dict[str, Any]:
    """The JSON that is stored and digested."""
    for version, stored_as in MANIFEST_FORMATS.items():
        with suppress(ValueError):  # a value that this format has no word for
            stored = copy_as(manifest, stored_as)
            if copy_as(stored, Manifest) == manifest:
                stated = {_VERSION_FIELD: version} if version > 1 else {}
                return {**stated, **to_document(to_json(stored))}
    raise RuntimeError("No format holds all of this manifest. Add one to MANIFEST_FORMATS.")


def read_manifest(document: Document) -> Manifest:
    """The manifest in stored JSON. It refuses a newer release's, and fails on a damaged one."""
    return read_manifest_part(document, Manifest)


def read_manifest_part(document: Document, part: type[Target]) -> Target:
    """Check a whole manifest, but build only a dataclass that has some of its fields."""
    version = format_version_of(document)
    if version > max(MANIFEST_FORMATS):
        raise NewerFormatError(f"The evaluation's manifest has format version {version}")
    fields = {name: value for name, value in document.items() if name != _VERSION_FIELD}
    try:
        # Not strict, since a program that saves a bundle afresh may write 49 as 49.0.
        stored = from_json(fields, MANIFEST_FORMATS[version], strict=False)
    except ValueError as error:
        if is_unknown_field(error):  # it may change what the other fields mean
            field = quote(str(error).partition("field `")[2].partition("`")[0])
            raise NewerFormatError(f"The evaluation's manifest has the field {field}") from None
        raise
    if (method := document["method"]) not in METHODS:
        raise NewerFormatError(f"The evaluation has the method {quote(method)}")
    return copy_as(stored, part)


def format_version_of(document: Document) -> int:
    """The format that a stored manifest states, or 1 if it states none."""
    return from_json(document.get(_VERSION_FIELD, 1), int)
