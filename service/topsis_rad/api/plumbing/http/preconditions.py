"""If-Match and If-None-Match (RFC 9110, section 13), which no /v1 route can ignore."""

from flask import Response, g, request
from werkzeug.datastructures import ETags

from topsis_rad.api.plumbing.access import GUARDED_PREFIX
from topsis_rad.errors import StaleError
from topsis_rad.operations.etags import ANY_ETAG, UNCONDITIONAL, Preconditions


def take_preconditions() -> Preconditions:
    """The request's preconditions, for an operation that checks them under its lock."""
    g.preconditions_taken = True
    return _read_preconditions()


def apply_preconditions(response: Response) -> Response:
    """Check the preconditions that a route did not take, before its transaction commits.

    It comes after the route, so that a 404, another refusal or a stored reply goes first.
    """
    preconditions = _read_preconditions()
    if preconditions is UNCONDITIONAL or "preconditions_taken" in g:
        return response
    is_read = request.method in ("GET", "HEAD")
    # The ETag in the reply to a POST is that of what it made, not of its target.
    etag = response.get_etag()[0] if is_read else None
    if etag is None and ANY_ETAG not in preconditions.one_of:
        raise StaleError("This route has no ETag to check If-Match against. Leave that header out.")
    if etag is not None and not preconditions.accepts(etag):
        raise StaleError("It has changed since you read it. Read it again without If-Match.")
    if not is_read:
        preconditions.require_none(None)
    elif preconditions.none_of & {ANY_ETAG, etag}:
        response.status_code = 304  # werkzeug then drops the body and the headers that describe it
    return response


def _read_preconditions() -> Preconditions:
    has_match = "HTTP_IF_MATCH" in request.environ
    has_any = has_match or "HTTP_IF_NONE_MATCH" in request.environ
    if not (has_any and request.path.startswith(GUARDED_PREFIX)):
        return UNCONDITIONAL
    one_of = _as_set(request.if_match) if has_match else UNCONDITIONAL.one_of
    return Preconditions(one_of, _as_set(request.if_none_match))


def _as_set(etags: ETags) -> frozenset[str]:
    """The tags of a header. Weak ones count, since a proxy that compresses replies weakens them."""
    if etags.star_tag:
        return frozenset({ANY_ETAG})
    # In quotes, a star is a tag like any other, and none of ours.
    return frozenset(tag for tag in etags.as_set(include_weak=True) if tag and tag != ANY_ETAG)
