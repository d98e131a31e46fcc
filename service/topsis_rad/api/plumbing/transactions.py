"""Runs each request in one transaction, which also stores its idempotency key."""

import re
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial

from flask import Response, g, request

from topsis_rad.api.capacity.large_request_lock import (
    acquire_large_request_lock,
    release_large_request_lock,
)
from topsis_rad.api.plumbing.access import GUARDED_PREFIX
from topsis_rad.api.plumbing.body import IDEMPOTENCY_HEADER, request_fingerprint
from topsis_rad.api.plumbing.context import current_caller, current_service
from topsis_rad.errors import InvalidError
from topsis_rad.logs import REQUEST_ID
from topsis_rad.operations import idempotency
from topsis_rad.operations.scope import Scope

IDEMPOTENCY_KEY_PATTERN = r"^[ -~]{1,255}$"
_KEPT_HEADERS = ("Content-Type", "ETag", "Location")


class _RepeatedRequestError(Exception):
    """Stops a route whose idempotency key already has a reply."""

    def __init__(self, reply: idempotency.Reply) -> None:
        self.reply = reply


class _RequestTransaction:
    """A request's transaction. It opens at first use, so no lock is held while a body is parsed."""

    def __init__(self, stack: ExitStack, *, writes: bool) -> None:
        self.stack, self.writes = stack, writes
        self.idempotency_key = _idempotency_key() if writes and request.method == "POST" else None
        self.scope: Scope | None = None

    def open(self) -> Scope:
        if self.scope is None:
            opening = current_service().transaction(
                writes=self.writes,
                caller=current_caller(),
                request_id=REQUEST_ID.get(),
                acquire_large_request_lock=partial(
                    acquire_large_request_lock, waits=not self.writes
                ),
            )
            self.scope = self.stack.enter_context(opening)
            if self.idempotency_key and (
                reply := idempotency.claim(self.scope, self.idempotency_key, request_fingerprint())
            ):
                raise _RepeatedRequestError(reply)
        return self.scope


def current_scope() -> Scope:
    """The scope to pass to an operation. The first call opens the request's transaction."""
    transaction: _RequestTransaction = g.transaction
    return transaction.open()


def finish_reading() -> None:
    """End the transaction early to free its connection, for a route with much work left."""
    transaction: _RequestTransaction = g.transaction
    transaction.stack.close()
    transaction.scope = None


def run_in_transaction(
    view: Callable[[], Response], *, writes: bool, dry_run: bool = False
) -> Response:
    """Run a route, and commit once its response is built and before it is sent.

    An error or a dry run changes nothing. A repeated idempotency key gets the stored reply.
    """
    try:
        with ExitStack() as stack:
            transaction = g.transaction = _RequestTransaction(stack, writes=writes)
            if dry_run:
                transaction.idempotency_key = None
            response = view()
            if dry_run and transaction.scope:
                # A viewer may ask for a dry run, so no route is trusted to store nothing.
                transaction.scope.session.rollback()
            elif transaction.idempotency_key and transaction.scope:
                idempotency.remember(
                    transaction.scope, transaction.idempotency_key, _reply(response)
                )
            return response
    except _RepeatedRequestError as repeated:
        return _replay(repeated.reply)
    finally:
        release_large_request_lock()


def _idempotency_key() -> str | None:
    key = request.headers.get(IDEMPOTENCY_HEADER)
    if key is not None and not re.fullmatch(IDEMPOTENCY_KEY_PATTERN, key):
        raise InvalidError(
            f"{IDEMPOTENCY_HEADER} must be 1 to 255 printable ASCII characters, such as a UUID."
        )
    return key


def _reply(response: Response) -> idempotency.Reply:
    headers = {name: response.headers[name] for name in _KEPT_HEADERS if name in response.headers}
    return idempotency.Reply(response.status_code, headers, response.get_data())


def _replay(reply: idempotency.Reply) -> Response:
    response = Response(reply.body, reply.status, {**reply.headers, "Idempotent-Replayed": "true"})
    if stored := response.location:
        # It may have been stored under another path prefix, or under none.
        response.location = request.script_root + stored[stored.rindex(f"{GUARDED_PREFIX}/") :]
    return response
