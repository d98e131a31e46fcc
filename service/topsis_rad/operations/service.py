"""The service object, through which the API and the command line reach the database."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from threading import Lock

from topsis_rad.errors import UnauthenticatedError, UnavailableError
from topsis_rad.operations.access.api_keys import SECRET_START, authenticate, digest_of
from topsis_rad.operations.access.callers import ANYONE, Caller
from topsis_rad.operations.scope import Scope
from topsis_rad.settings import Settings
from topsis_rad.store import revisions, schema
from topsis_rad.store.api_keys import KeyLookup, look_up
from topsis_rad.store.connections.database import Database, is_outage

NOT_MIGRATED = revisions.NOT_MIGRATED
# A look-up that let a caller in is cached for this long, which spares a busy worker most of
# them. Whoever changes a key waits as long, so the change holds everywhere once that returns.
KEY_CACHE_SECONDS = 0.1


class Service:
    """Holds the settings and the database, opens transactions and identifies callers."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(settings)
        # By the digest of a real key, or "" for none: when the entry expires, and what was found.
        self._key_cache: dict[str, tuple[float, KeyLookup]] = {}
        self._readiness: Future[KeyLookup] | None = None
        self._readiness_lock = Lock()

    @contextmanager
    def transaction(
        self,
        *,
        writes: bool,
        caller: Caller = ANYONE,
        request_id: str | None = None,
        acquire_large_request_lock: Callable[[], None] | None = None,
    ) -> Iterator[Scope]:
        """Open a transaction as the caller. It commits on leaving, or rolls back on an error.

        A writer takes the large-request lock only for much stored text, so that large evaluations
        are not refused for it.
        """
        opening = self.database.transaction(
            writes=writes, before_much_text=acquire_large_request_lock
        )
        with _reporting_outages(), opening as session:
            yield Scope(
                session,
                self.settings,
                caller.workspace,
                caller.name,
                request_id,
                None if writes else acquire_large_request_lock,
                caller.appointment,
            )

    @contextmanager
    def changing_keys(self, workspace: str) -> Iterator[Scope]:
        """Open a transaction to change API keys, and afterwards wait for cached ones to expire.

        Once the block is left, the change is in force on every replica.
        """
        with self.transaction(writes=True, caller=Caller(workspace=workspace)) as scope:
            yield scope
        time.sleep(KEY_CACHE_SECONDS)

    def identify(self, secret: str | None) -> Caller:
        """Return the caller that a secret belongs to, or `ANYONE` if the service is open."""
        digest = digest_of(secret) if secret and secret.startswith(SECRET_START) else ""
        asked_at, cached = time.monotonic(), self._key_cache.get(digest)
        if cached and asked_at < cached[0]:
            return self._admit(secret, cached[1])
        found = self._look_up(digest)
        caller = self._admit(secret, found)
        self._key_cache[digest] = asked_at + KEY_CACHE_SECONDS, found
        return caller

    def has_keys(self) -> bool:
        """Whether any key was ever made."""
        return self._look_up("").has_keys

    def is_blank(self) -> bool:
        """Whether the database was never migrated."""
        with _reporting_outages(), self.database.engine.connect() as connection:
            return revisions.read_revision(connection) is None

    def migrate(self) -> None:
        with _reporting_outages():
            schema.migrate(self.database)

    def check_usable(self) -> None:
        """Refuse a database that would fail any request. It is thorough, for a process's start."""
        with _reporting_outages():
            schema.check_usable(self.database)

    def check_ready(self) -> None:
        """Refuse unless the database answers and has this release's schema. It takes one query.

        Checks that overlap share that query, so they need only the pool's one spare connection.
        """
        with self._readiness_lock:
            check, is_ours = self._readiness, False
            if check is None or check.done():
                check, is_ours = Future(), True
                self._readiness = check
        if is_ours:
            try:
                check.set_result(self._look_up(""))
            except BaseException as error:
                check.set_exception(error)
        check.result()

    def close(self) -> None:
        self.database.close()

    def _admit(self, secret: str | None, found: KeyLookup) -> Caller:
        auth = self.settings.auth
        is_open = auth == "off" or (auth == "auto" and not found.has_keys)
        # An open service passes over a gateway's own token, but never over one of its keys.
        if secret and (secret.startswith(SECRET_START) or not is_open):
            return authenticate(found.key)
        if is_open:
            return ANYONE
        raise UnauthenticatedError(
            "This needs an API key, in the header `Authorization: Bearer KEY`. The operator makes "
            "one with `topsis-rad keys create`.",
            code="key_required",
        )

    def _look_up(self, digest: str) -> KeyLookup:
        with _reporting_outages():
            found = look_up(self.database, digest)
            if found is None:
                with self.database.engine.connect() as connection:
                    revisions.check_revision(revisions.read_revision(connection))
                raise UnavailableError(
                    "The database lacks the table of API keys. Restore a backup.",
                    code="database_unfit",
                )
        revisions.check_revision(found.revision)
        return found


@contextmanager
def _reporting_outages() -> Iterator[None]:
    """Raise `UnavailableError` in place of the error of a lost or busy database."""
    try:
        yield
    except Exception as error:
        if not is_outage(error):
            raise
        raise UnavailableError(
            "The database is unreachable or busy. Try again shortly.", code="database_unavailable"
        ) from getattr(error, "orig", error)
