"""gunicorn's threaded worker, changed so that no client keeps another waiting.

gunicorn's own has a few threads, and lends one to each client for as long as it dawdles. Its
gevent worker stops answering while a request computes, and its ASGI worker has no deadline for
headers and runs no WSGI. Here every busy connection has a thread, and `api/capacity/` bounds how
many of them work. This overrides gunicorn's internals, so its version has an upper bound.
"""

import resource
import selectors
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from heapq import nsmallest
from operator import itemgetter
from typing import Any

from gunicorn import util
from gunicorn.http.errors import ParseException
from gunicorn.workers.gthread import TConn, ThreadWorker

from topsis_rad.api.capacity.slots import MOST_WAITING
from topsis_rad.cli.server.client_socket import ClientSocket
from topsis_rad.settings import Settings

# For probes, and for refusals, while the line for a slot is full.
_SPARE_CONNECTIONS = 128
# A client that is less far behind may be merely far away.
_GRACE_SECONDS = 0.5
_DROPPED_AT_ONCE = 32
_RECHECK_SECONDS = 0.05
_DISCARD_SECONDS = 20
_DISCARD_SILENCE_SECONDS = 3


def make_room_for_connections(settings: Settings) -> int:
    """Raise the limit of open files if need be, and return how many connections a worker may hold.

    Each may have a file open too. Running out of files would end the worker.
    """
    wanted = settings.threads + MOST_WAITING + _SPARE_CONNECTIONS
    needed = 2 * wanted + 4 * settings.threads + 64
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= needed:
        return wanted
    allowed = needed if hard == resource.RLIM_INFINITY else min(needed, hard)
    resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    return wanted * allowed // needed


class Worker(ThreadWorker):
    """Never waits for a client on its main loop. When it is full, it drops the slowest clients."""

    poller: selectors.BaseSelector
    tpool: ThreadPoolExecutor

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.max_keepalived = self.worker_connections
        self.metrics_table = 0
        self._busy: set[TConn] = set()

    def get_thread_pool(self) -> ThreadPoolExecutor:
        """A pool that starts a thread only when none is idle."""
        return ThreadPoolExecutor(self.worker_connections)

    def accept(self, listener: Any) -> None:
        """Take a new connection, which idles without a thread until it sends something."""
        try:
            accepted, address = listener.accept()
        except (BlockingIOError, ConnectionAbortedError):
            return
        client = ClientSocket(accepted, self.app.settings.client_timeout_seconds)
        conn = TConn(self.cfg, client, address, listener.getsockname())
        conn.data_ready = True
        conn.set_timeout()
        self.nr_conns += 1
        self.keepalived_conns.append(conn)
        wake = partial(self.on_client_socket_readable, conn)
        self.poller.register(client, selectors.EVENT_READ, wake)

    def enqueue_req(self, conn: TConn) -> None:
        self._busy.add(conn)
        # If the system allows no more threads, the request stays queued for one that exists.
        with suppress(RuntimeError):
            self.tpool.submit(self._serve, conn)

    def handle_request(self, req: Any, conn: TConn) -> bool:
        conn.sock.end_head()
        keeps_alive: bool = super().handle_request(req, conn)
        return keeps_alive

    def finish_request(self, conn: TConn, fs: Future[bool]) -> None:
        self._busy.remove(conn)
        super().finish_request(conn, fs)

    def wait_for_and_dispatch_events(self, timeout: float) -> None:
        is_full = self.nr_conns >= self.worker_connections
        super().wait_for_and_dispatch_events(min(timeout, _RECHECK_SECONDS) if is_full else timeout)
        if self.nr_conns >= self.worker_connections:
            self._drop_slowest()

    def _serve(self, conn: TConn) -> None:
        """Answer one request in a thread, and hand the connection back to the main loop."""
        keeps_alive = False
        try:
            conn.sock.begin_head()
            keeps_alive = self.handle(conn)
            if not keeps_alive:
                conn.sock.end_head()
                util.close_graceful(conn.sock)  # it lingers, which the main loop must not
        finally:
            outcome: Future[bool] = Future()
            outcome.set_result(keeps_alive)
            self.method_queue.defer(self.finish_request, conn, outcome)

    def _drop_slowest(self) -> None:
        """Close the connections that have been idle longest, or are furthest behind."""
        waits = [(conn.timeout - self.cfg.keepalive, conn) for conn in self.keepalived_conns]
        waits += [(since, conn) for conn in self._busy if (since := conn.sock.behind_since)]
        for since, conn in nsmallest(_DROPPED_AT_ONCE, waits, key=itemgetter(0)):
            if time.monotonic() - since < _GRACE_SECONDS:
                break
            if conn in self._busy:
                conn.sock.hang_up()
            else:
                conn.timeout = 0  # they are the first in gunicorn's list, which it closes next


def discard_refused_body(_worker: Any, request: Any, environ: dict[str, Any], reply: Any) -> None:
    """After a refusal is sent, let the client finish sending, and keep none of it.

    Most clients read nothing until then. gunicorn would hang up on a large body, so they would
    see a broken pipe in place of the 401, 413 or 503.
    """
    if (getattr(reply, "status_code", None) or 0) < 400:
        return
    peer, deadline = environ["gunicorn.socket"], time.monotonic() + _DISCARD_SECONDS
    with suppress(OSError, ParseException):
        peer.settimeout(_DISCARD_SILENCE_SECONDS)
        try:
            while time.monotonic() < deadline and request.body.read(2**16):
                pass
        finally:
            peer.settimeout(None)
