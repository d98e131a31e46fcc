"""Entity tags, and the check that a change is based on what is stored now."""

import hashlib
from collections.abc import Collection

import orjson

from topsis_rad.errors import StaleError

# The ETags from If-Match, one of which the resource must have. None if any will do.
ExpectedEtags = Collection[str] | None


def etag_of(resource: object) -> str:
    """Hash a resource into its ETag.

    Maps are sorted first: their order means nothing, and a change of order alone is not stored.
    """
    return hashlib.sha256(orjson.dumps(resource, option=orjson.OPT_SORT_KEYS)).hexdigest()[:32]


def require_match(resource: object, expected: ExpectedEtags) -> None:
    """Refuse a change unless the resource still has one of the expected ETags.

    Call it under the problem's lock, which makes the check and the change one step.
    """
    if expected is not None and etag_of(resource) not in expected:
        raise StaleError(
            f"The {type(resource).__name__.lower()} has changed since you read it. Read it again, "
            "and send your change with its new ETag in If-Match."
        )
