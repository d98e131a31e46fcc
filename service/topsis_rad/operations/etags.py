"""Entity tags, and the check that a change is based on what is stored now."""

import hashlib
from dataclasses import dataclass

import orjson

from topsis_rad.errors import StaleError

ANY_ETAG = "*"
_PAGE_MARK = "."


@dataclass(frozen=True)
class Preconditions:
    """The ETags in If-Match and If-None-Match. The default puts no condition."""

    one_of: frozenset[str] = frozenset({ANY_ETAG})
    none_of: frozenset[str] = frozenset()

    def accepts(self, etag: str) -> bool:
        """Whether If-Match holds for something that exists and has this ETag."""
        return _names(self.one_of, etag)

    def require_none(self, etag: str | None) -> None:
        """Refuse if If-None-Match names the target, which exists. It may have no ETag."""
        if _names(self.none_of, etag or ANY_ETAG):
            raise StaleError(
                "If-None-Match forbids this request, since its target exists as named there. To "
                "go ahead, leave that header out."
            )


UNCONDITIONAL = Preconditions()


def etag_of(resource: object) -> str:
    """Hash a resource into its ETag.

    Maps are sorted first: their order means nothing, and a change of order alone is not stored.
    """
    return _digest(orjson.dumps(resource, option=orjson.OPT_SORT_KEYS))


def page_etag(list_etag: str, page: bytes) -> str:
    """The ETag of one page. It follows the page's bytes, and in If-Match stands for its list's."""
    return list_etag + _PAGE_MARK + _digest(page)


def require_match(resource: object, preconditions: Preconditions) -> None:
    """Refuse a change unless the resource meets the preconditions.

    Call it under the problem's lock, which makes the check and the change one step.
    """
    if preconditions == UNCONDITIONAL:
        return
    etag = etag_of(resource)
    if not preconditions.accepts(etag):
        raise StaleError(
            f"The {type(resource).__name__.lower()} has changed since you read it. Read it again, "
            "and send your change with its new ETag in If-Match."
        )
    preconditions.require_none(etag)


def _names(etags: frozenset[str], etag: str) -> bool:
    return ANY_ETAG in etags or _without_page(etag) in map(_without_page, etags)


def _without_page(etag: str) -> str:
    return etag.partition(_PAGE_MARK)[0]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
