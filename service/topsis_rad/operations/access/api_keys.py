"""API keys: made, listed and revoked by the operator, and checked on every request."""

import hashlib
import re
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import chain, count

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from topsis_rad.errors import ConflictError, InvalidError, NotFoundError, UnauthenticatedError
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.access.callers import EVALUATOR_ROLE, Appointment, Caller, Role
from topsis_rad.operations.committees.members import find_named
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.api_keys import FoundKey
from topsis_rad.store.models import ApiKeyRow, now
from topsis_rad.text import fold_for_search, normalize_key, quote

# Every secret starts with this, so that logs and secret scanners can recognize one.
SECRET_START = "trk_"
_PREFIX_LENGTH = len(SECRET_START) + 6
# One case and one alphabet, so that no two names in an audit trail look the same.
_NAME = re.compile(r"[a-z0-9][a-z0-9._@+-]{0,99}")


@dataclass(frozen=True)
class ApiKey:
    """A key as the operator sees it, without its secret."""

    workspace: str
    name: str
    role: str
    prefix: str
    created_at: datetime
    expires_at: datetime | None
    revoked_at: datetime | None
    problem_id: str | None
    evaluator_id: str | None

    @property
    def status(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "expired" if _is_past(self.expires_at) else "active"


def create_key(scope: Scope, name: str, role: Role, expires_at: datetime | None = None) -> str:
    """Make a key in the scope's workspace, and return its secret. Only a digest is stored."""
    return _create(scope, name, role, expires_at)


def create_evaluator_key(
    scope: Scope, problem_id: str, evaluator_name: str, expires_at: datetime | None = None
) -> tuple[str, str]:
    """Make a key for one of a problem's evaluators. Return the key's own name, and its secret.

    A person may sit on several committees, or lose a key, so a name that is taken gets a number.
    """
    problem = find_problem(scope, problem_id, lock=True)
    evaluator = find_named(scope, problem, normalize_key(evaluator_name))
    plain = "-".join(_NAME.findall(fold_for_search(evaluator.name)))[:90]
    stem = EVALUATOR_ROLE if not plain or plain.startswith(SECRET_START) else plain
    names = chain([stem], (f"{stem}-{number}" for number in count(2)))
    name = next(one for one in names if not scope.session.get(ApiKeyRow, (scope.workspace, one)))
    appointment = Appointment(problem.id, evaluator.id)
    return name, _create(scope, name, EVALUATOR_ROLE, expires_at, appointment)


def _create(
    scope: Scope,
    name: str,
    role: str,
    expires_at: datetime | None,
    appointment: Appointment | None = None,
) -> str:
    _check_name("workspace", scope.workspace)
    _check_name("name", name)
    if _is_past(expires_at):
        raise InvalidError(f"The expiry, {expires_at:%Y-%m-%d %H:%M} UTC, is not in the future.")
    secret = SECRET_START + secrets.token_hex(32)
    row = ApiKeyRow(
        workspace=scope.workspace,
        name=name,
        role=role,
        digest=digest_of(secret),
        prefix=secret[:_PREFIX_LENGTH],
        created_at=now(),
        expires_at=expires_at,
        **(vars(appointment) if appointment else {}),
    )
    scope.session.add(row)
    try:
        scope.session.flush()
    except IntegrityError:
        raise ConflictError(
            f"The workspace {quote(scope.workspace)} has had a key named {quote(name)}. The audit "
            f"trail knows a key by its name, so choose a new one, such as {quote(name + '-2')}."
        ) from None
    audit_writer.record(scope, "api_key.created", None, name, after=_view(row))
    return secret


def list_keys(scope: Scope) -> list[ApiKey]:
    """List the keys of every workspace, since it is the operator who asks."""
    statement = select(ApiKeyRow).order_by(ApiKeyRow.workspace, ApiKeyRow.name)
    return [_view(row) for row in scope.session.scalars(statement)]


def revoke_key(scope: Scope, name: str) -> None:
    """Revoke a key of the scope's workspace. Revoking it again changes nothing."""
    _check_name("workspace", scope.workspace)
    _check_name("name", name)
    row = scope.session.get(ApiKeyRow, (scope.workspace, name), with_for_update=True)
    if row is None:
        raise NotFoundError(
            f"The workspace {quote(scope.workspace)} has no key named {quote(name)}. "
            "`topsis-rad keys list` shows each key's workspace."
        )
    before = _view(row)
    row.revoked_at = row.revoked_at or now()
    audit_writer.record(scope, "api_key.revoked", None, name, before, _view(row))


def digest_of(secret: str) -> str:
    """Hash a secret for storage. A fast hash is enough, since a secret is 256 random bits."""
    return hashlib.sha256(secret.encode()).hexdigest()


def authenticate(key: FoundKey | None) -> Caller:
    """Return the caller that a key stands for. Refuse an unknown, revoked or expired key."""
    if key is None:
        raise UnauthenticatedError(
            "The API key is not one of this service's. Check that it was copied whole.",
            code="key_unknown",
        )
    if key.is_revoked:
        raise UnauthenticatedError(
            "The API key was revoked. Ask the operator for a new one.", code="key_revoked"
        )
    if key.expires_at and _is_past(key.expires_at):
        raise UnauthenticatedError(
            f"The API key expired at {key.expires_at.astimezone(UTC):%Y-%m-%d %H:%M} UTC. Ask the "
            "operator for a new one.",
            code="key_expired",
        )
    appointment = Appointment(key.problem_id, key.evaluator_id or "") if key.problem_id else None
    return Caller(key.name, key.role, key.workspace, appointment)


def _is_past(moment: datetime | None) -> bool:
    return moment is not None and moment <= now()


def _check_name(what: str, text: str) -> None:
    if text.startswith(SECRET_START):
        raise InvalidError(f"The {what} looks like a key itself. `keys list` shows the names.")
    if not _NAME.fullmatch(text):
        raise InvalidError(
            f"The {what} {quote(text)} will not do. Use up to 100 of a-z, 0-9 and . _ @ + -, "
            "starting with a letter or a digit."
        )


def _view(row: ApiKeyRow) -> ApiKey:
    return ApiKey(
        row.workspace,
        row.name,
        row.role,
        row.prefix,
        row.created_at,
        row.expires_at,
        row.revoked_at,
        row.problem_id,
        row.evaluator_id,
    )
