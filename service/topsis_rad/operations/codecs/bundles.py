"""The audit bundle: an evaluation with all its inputs and results, as one JSON document.

It has the format version of its manifest, so an evaluation is exported the same for good. It holds
nothing that its digest does not vouch for. A result's later fields are left out of an older format,
so whatever a result must show has to follow from a field of the manifest.
"""

import json
from collections.abc import Mapping
from typing import Any, NoReturn

from topsis_rad.errors import NewerFormatError, UnreadableError
from topsis_rad.operations.codecs.bundle_codec import BundleCodec
from topsis_rad.operations.codecs.bundle_contents import BUNDLE_FORMAT, BundleSource
from topsis_rad.operations.codecs.bundle_v1 import AlternativeV1, BundleV1, ResultV1
from topsis_rad.operations.codecs.bundle_v2 import AlternativeV2, BundleV2, ResultV2
from topsis_rad.operations.codecs.manifests import format_version_of
from topsis_rad.operations.documents import Document
from topsis_rad.text import quote

# By format version.
BUNDLE_FORMATS: Mapping[int, BundleCodec] = {
    1: BundleCodec(1, BundleV1[ResultV1], ResultV1, AlternativeV1),
    2: BundleCodec(2, BundleV2, ResultV2, AlternativeV2),
}

_CURE = "Export the evaluation with format=json."


def write_bundle(source: BundleSource) -> bytes:
    return BUNDLE_FORMATS[format_version_of(source.manifest)].write(source)


def parse_bundle(content: bytes) -> tuple[int, Document]:
    """A file's format version and JSON. It refuses one that is no bundle, or a newer release's."""
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats, parse_constant=_refuse)
    except (ValueError, RecursionError) as error:
        raise UnreadableError(f"The file is not sound JSON: {error}. {_CURE}") from error
    if not isinstance(document, dict) or document.get("format") != BUNDLE_FORMAT:
        raise UnreadableError(f"The file is not an audit bundle. {_CURE}")
    version = document.get("format_version")
    if type(version) is not int or version < min(BUNDLE_FORMATS):
        raise UnreadableError(
            f"The bundle's format_version is {quote(str(version))}, which no release has. {_CURE}"
        )
    if version not in BUNDLE_FORMATS:
        raise NewerFormatError(f"The bundle has format version {version}")
    return version, document


def _without_repeats(pairs: list[tuple[str, Any]]) -> Document:
    """Refuse a name given twice: a person may read one value while a program checks the other."""
    document = dict(pairs)
    if len(document) < len(pairs):
        raise ValueError("an object has a name twice")
    return document


def _refuse(constant: str) -> NoReturn:
    raise ValueError(f"{constant} is no number")
