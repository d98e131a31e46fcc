"""The words of the OpenAPI document that belong to no one route."""

from typing import Any

from topsis_rad.api.plumbing.body import IDEMPOTENCY_HEADER
from topsis_rad.api.plumbing.transactions import IDEMPOTENCY_KEY_PATTERN
from topsis_rad.operations.idempotency import RETENTION_HOURS
from topsis_rad.settings import Settings

# The OpenAPI document, or any JSON object in it.
SpecObject = dict[str, Any]

DESCRIPTION = f"""\
Ranks suppliers and keeps their scores comparable over time. TOPSIS-RAD scores each supplier \
against the buyer's own veto and desired levels, so a newcomer never moves anyone else's score.

Store a problem, its alternatives and a profile of levels; then ask for an evaluation, which is \
kept unchanged for good. `POST /v1/rankings` does the same sum and stores nothing.

Send an API key as `Authorization: Bearer`, unless the service is open. An operation's `x-role` is \
the least role that may call it: `viewer`, `editor` or `admin`. A dry run needs only `viewer`, and \
`force` needs `admin`. An `evaluator` may call only those with `x-evaluator`, and reaches only \
their own marks in their own problem.

A request is one transaction, and a refused one changes nothing. Unknown fields and query \
parameters are refused. Keys are trimmed and put in NFC.

`If-Match` is never ignored: an `ETag` that is out of date, or that the operation cannot check, is \
a 412.

Unless the operator has set others, the limits are {Settings.max_criteria:,} criteria, \
{Settings.max_alternatives:,} alternatives and {Settings.max_cells:,} cells a problem (422), and \
{Settings.max_body_bytes // 2**20} MiB a body, with {Settings.max_body_parts:,} values, objects \
and lists if it is JSON (413)."""

SCHEME_NAME = "bearerAuth"
SCHEME = {"type": "http", "scheme": "bearer", "description": "From `topsis-rad keys create`."}

HEADERS: dict[str, SpecObject] = {
    "ETag": {
        "description": "Send it in `If-Match` to change the resource only as you read it, or in "
        "`If-None-Match` to read it only if it has changed.",
        "schema": {"type": "string"},
    },
    "Location": {"description": "The path of what was created.", "schema": {"type": "string"}},
    "Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}},
}

IF_MATCH = {
    "name": "If-Match",
    "in": "header",
    "description": "The `ETag` that you read. If the resource has changed since, it is a 412.",
    "schema": {"type": "string"},
}

IF_NONE_MATCH = {
    "name": "If-None-Match",
    "in": "header",
    "description": "The `ETag` of the copy that you hold. If that is still current, it is a 304.",
    "schema": {"type": "string"},
}

NOT_MODIFIED = {
    "description": "Your copy is current.",
    "headers": {"ETag": {"$ref": "#/components/headers/ETag"}},
}

IDEMPOTENCY_KEY = {
    "name": IDEMPOTENCY_HEADER,
    "in": "header",
    "description": f"Makes a retry safe: for {RETENTION_HOURS} hours, a repeat returns the first "
    "response and stores nothing. The same key on a different request is a 422.",
    "schema": {"type": "string", "pattern": IDEMPOTENCY_KEY_PATTERN},
}

# For each status: its name in the spec, its meaning, and an example's code and detail.
FAILURES = {
    400: ("Unreadable", "The body cannot be read.", "unreadable", "The body is empty."),
    401: (
        "Unauthenticated",
        "The API key is missing, unknown, revoked or expired.",
        "key_revoked",
        "The API key was revoked.",
    ),
    403: (
        "Forbidden",
        "The key's role does not allow this, or an open service was called from elsewhere.",
        "role_required",
        'The key "auditor" has the role viewer, and createProblem needs editor or admin.',
    ),
    404: (
        "NotFound",
        "Something that the request names does not exist.",
        "problem_not_found",
        'There is no problem "prb_5f1c0e7a92b34d68a0c1".',
    ),
    409: (
        "Conflict",
        "The request conflicts with what is stored.",
        "profile_locked",
        'The profile "Tender 41" was locked on 2026-03-02 and can never be changed or deleted.',
    ),
    412: (
        "PreconditionFailed",
        "`If-Match` does not hold the current `ETag`, or on a write `If-None-Match` does.",
        "precondition_failed",
        "The profile has changed since you read it.",
    ),
    413: (
        "TooLarge",
        "The body is over the limit.",
        "too_large",
        "The body is over the limit of 67,108,864 bytes.",
    ),
    414: (
        "UriTooLong",
        "The path and query are over 8,190 bytes.",
        "uri_too_long",
        "Request Line is too large (9000 > 8190).",
    ),
    415: (
        "UnsupportedMediaType",
        "The body is in a format that this route does not take.",
        "unsupported_media_type",
        "This route takes JSON.",
    ),
    422: (
        "Invalid",
        "The request is readable but not valid, or is over a limit.",
        "invalid",
        "criteria[0].weight must be a number, not text.",
    ),
    429: (
        "TooManyRequests",
        "The key is over its rate limit.",
        "too_many_requests",
        "The key is over its limit of 60,000 requests a minute.",
    ),
    503: (
        "Unavailable",
        "The database is unreachable or busy. Retry, with the same `Idempotency-Key`.",
        "database_unavailable",
        "The database is unreachable or busy.",
    ),
}

_PATH_PARAMETERS = {
    "problem_id": ("The problem's id.", "prb_5f1c0e7a92b34d68a0c1"),
    "alternative_id": ("The alternative's id, not its key.", "alt_0b6d4a1f7c3e958d2a47"),
    "observation_id": ("The observation's `id`.", "obs_4d68a0c100000000019c"),
    "profile_id": ("The profile's id.", "prf_c47e19a05d8b3f62e1d9"),
    "evaluator_id": ("The evaluator's id, not their name.", "evr_92b34d68a0c15f1c0e7a"),
    "moderation_id": ("The moderation's id.", "mod_3f62e1d9c47e19a05d8b"),
    "decision_id": ("The decision's id.", "dec_e1a6f3058c927d20b9c4"),
    "event_id": ("The audit event's id.", "evt_7d20b9c4e1a6f3058c92"),
    "version": ("The evaluation's version: 1, 2, 3 and so on.", 1),
}


def describe_path_parameter(parameter: SpecObject) -> SpecObject:
    """Add a description and an example to a path parameter."""
    description, example = _PATH_PARAMETERS[parameter["name"]]
    return {**parameter, "description": description, "example": example}
