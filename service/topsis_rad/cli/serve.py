"""`topsis-rad serve`: prepares the database, and runs the application under gunicorn."""

import gc
import logging
import os
import sys
import tempfile
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any

import click
from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.glogging import Logger

from topsis_rad.allocator import share_one_arena
from topsis_rad.api.health import monitoring
from topsis_rad.api.health.metrics import MOST_TABLES
from topsis_rad.api.plumbing.access import is_loopback
from topsis_rad.api.plumbing.raw_failures import replace_html_errors
from topsis_rad.app import create_app
from topsis_rad.cli.server.worker import Worker, discard_refused_body, make_room_for_connections
from topsis_rad.errors import UnavailableError
from topsis_rad.logs import log_as_json
from topsis_rad.operations.demo.loading import load_demo
from topsis_rad.operations.service import NOT_MIGRATED, Service
from topsis_rad.settings import Settings

_MAKE_A_KEY = "`topsis-rad keys create --name NAME --role admin`"
_SHARED_MEMORY = "/dev/shm"

logger = logging.getLogger(__name__)

# A logging level, and what to tell the operator once the service listens.
StartupMessage = tuple[int, str]


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    default=8000,
    show_default=True,
    type=click.IntRange(0, 65535),
    help="0 takes a free one.",
)
@click.option("--workers", type=click.IntRange(1, 256), help="Worker processes.  [default: 2]")
@click.option("--demo", is_flag=True, help="Load sample problems if the database is empty.")
@click.option("--migrate/--no-migrate", default=None, help="Migrate first.  [default: migrate]")
def serve(host: str, port: int, workers: int | None, demo: bool, migrate: bool | None) -> None:
    """Serve the API with gunicorn.

    It is open to this machine until the first key is made. On any address but loopback, it needs
    a key from the start.
    """
    settings = Settings.from_environment()
    settings = replace(
        settings,
        workers=workers or settings.workers,
        migrate=settings.migrate if migrate is None else migrate,
        auth=auth_mode_for(host, settings),
    )
    log_as_json(settings.log_level)
    service = Service(settings)
    # Closing it keeps the workers from inheriting a connection.
    with closing(service):
        messages = [_prepare(service)]
        links = {"Workbench": "/", "API reference": "/docs"}
        if demo:
            links |= _load_samples(service, messages)
    address = f"[{host}]" if ":" in host else host
    _Server(service, address, port, links, messages, friendly=demo or sys.stdout.isatty()).run()


def auth_mode_for(host: str, settings: Settings) -> str:
    """The `auth` mode to use on an address: `auto` becomes `on` wherever others can reach it."""
    return "on" if settings.auth == "auto" and not is_loopback(host) else settings.auth


def describe_access(auth: str, *, has_keys: bool) -> StartupMessage:
    """Tell the operator who may call the service."""
    if auth == "off":
        return logging.WARNING, "TOPSIS_RAD_AUTH is off: whoever reaches this port is an admin."
    if has_keys:
        return logging.INFO, "Every /v1 route needs an API key."
    if auth == "auto":
        return logging.INFO, f"It is open to this machine until you make a key with {_MAKE_A_KEY}."
    return logging.WARNING, (
        "Every /v1 route needs an API key and none exists yet, so each will answer 401. Make one "
        f"with {_MAKE_A_KEY}; it works at once."
    )


def _prepare(service: Service) -> StartupMessage:
    """Migrate if the settings say so, and refuse a database that is unfit.

    With migration off, an outdated schema is only a warning: another process is to migrate it.
    """
    if service.settings.migrate:
        service.migrate()
    try:
        service.check_usable()
    except UnavailableError as error:
        if service.settings.migrate or error.code != NOT_MIGRATED:
            raise
        return logging.WARNING, f"{error.detail} Until then, /readyz and /v1 answer 503."
    return describe_access(service.settings.auth, has_keys=service.has_keys())


def _load_samples(service: Service, messages: list[StartupMessage]) -> dict[str, str]:
    """Load the demo's problems, and return the path of each one's latest evaluation, by name."""
    service.check_ready()
    with service.transaction(writes=True) as scope:
        samples = load_demo(scope)
    if not samples:
        messages.append((logging.INFO, "The database already holds problems, so none were added."))
    return {sample.name: f"/v1/problems/{sample.id}/evaluations/latest" for sample in samples}


class _GunicornLogger(Logger):
    def setup(self, cfg: Any) -> None:
        """Leave the writing to the root logger's handler."""
        self.error_log.propagate = True
        # Its debug lines quote the bytes of broken requests.
        self.error_log.setLevel("INFO" if cfg.loglevel == "debug" else cfg.loglevel.upper())
        self.error_log.addFilter(_drop_request_bytes)

    def access(self, *request: Any) -> None:
        """Log nothing, since the application logs each request itself."""


def _drop_request_bytes(record: logging.LogRecord) -> bool:
    """Cut the quoted request out of gunicorn's error messages.

    After a wrong Content-Length, the "request" that it quotes is the rest of a bid.
    """
    for start in ("Invalid request", "Error handling request"):
        if str(record.msg).startswith(start):
            record.msg, record.args = start, None
    return True


def _assign_metrics_table(arbiter: Arbiter, worker: Worker) -> None:
    """Give a new worker a table that no living one counts in."""
    taken = {other.metrics_table for other in arbiter.WORKERS.values()}
    worker.metrics_table = min(set(range(MOST_TABLES)) - taken, default=0)


class _Server(BaseApplication):
    """gunicorn, configured from our settings. If `friendly`, it announces itself in plain text."""

    def __init__(
        self,
        service: Service,
        host: str,
        port: int,
        links: dict[str, str],
        messages: list[StartupMessage],
        *,
        friendly: bool,
    ) -> None:
        self._service, self._host, self._port = service, host, port
        self._links, self._messages, self._friendly = links, messages, friendly
        self.settings = service.settings
        super().__init__()

    def load_config(self) -> None:
        settings = self.settings
        options: dict[str, Any] = {
            "bind": f"{self._host}:{self._port}",
            "workers": settings.workers,
            "worker_class": Worker,
            "worker_connections": make_room_for_connections(settings),
            # For heartbeats. Without a folder that works, a dead worker could not be replaced.
            "worker_tmp_dir": _SHARED_MEMORY if os.access(_SHARED_MEMORY, os.W_OK) else None,
            "preload_app": True,
            "control_socket_disable": True,  # it would need a writable HOME
            "limit_request_line": 8190,  # keys travel in query strings
            "raw_env": ["SCRIPT_NAME="],  # gunicorn would fail every path outside that prefix
            "keepalive": settings.keep_alive_seconds,
            "graceful_timeout": settings.shutdown_timeout_seconds,
            "logger_class": _GunicornLogger,
            "loglevel": settings.log_level,
            "when_ready": self._when_ready,
            "pre_fork": _assign_metrics_table,
            "post_fork": self._use_metrics_table,
            "post_request": discard_refused_body,
            "worker_exit": lambda _arbiter, _worker: self._service.close(),
        }
        for name, value in options.items():
            self.cfg.set(name, value)  # type: ignore[union-attr]

    def load(self) -> Flask:
        replace_html_errors()
        share_one_arena()
        # Chosen later, when it is full, the folder would be passed over for any other that works.
        with suppress(FileNotFoundError):
            tempfile.gettempdir()
        app = create_app(self._service)
        gc.freeze()  # collections during big requests then skip all that was imported
        gc.set_threshold(2000, 10, 100)  # requests leave few cycles, and big ones many live objects
        return app

    def _use_metrics_table(self, _arbiter: Arbiter, worker: Worker) -> None:
        self.wsgi().extensions[monitoring.EXTENSION].use_table(worker.metrics_table)

    def _when_ready(self, arbiter: Arbiter) -> None:
        (listener,) = arbiter.LISTENERS
        self._announce(f"http://{self._host}:{listener.getsockname()[1]}")

    def _announce(self, url: str) -> None:
        """Say where the service is: in plain text for a person, or else in the log."""
        if self._friendly:
            links = [f"  {name}: {url}{path}" for name, path in self._links.items()]
            messages = [text for _, text in self._messages]
            click.echo("\n".join([f"topsis-rad is at {url}", *links, *messages]))
            return
        for level, text in self._messages:
            logger.log(level, text)
        logger.log(max(logging.INFO, logger.getEffectiveLevel()), "topsis-rad is at %s", url)
