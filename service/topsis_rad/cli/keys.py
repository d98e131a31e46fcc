"""`topsis-rad keys`: makes, lists and revokes API keys."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict
from datetime import UTC, datetime

import click
import orjson

from topsis_rad.operations.access.api_keys import (
    ApiKey,
    create_evaluator_key,
    create_key,
    list_keys,
    revoke_key,
)
from topsis_rad.operations.access.callers import DEFAULT_WORKSPACE, EVALUATOR_ROLE, ROLES, Role
from topsis_rad.operations.scope import Scope
from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings

_COLUMNS: tuple[str, ...] = (
    "WORKSPACE",
    "NAME",
    "ROLE",
    "PREFIX",
    "STATUS",
    "CREATED (UTC)",
    "EXPIRES (UTC)",
)

_workspace_option = click.option(
    "--workspace", default=DEFAULT_WORKSPACE, show_default=True, help="The key's workspace."
)


def _read_time(_context: click.Context, _option: object, text: str | None) -> datetime | None:
    if text is None:
        return None
    try:
        moment = datetime.fromisoformat(text)
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (OverflowError, ValueError):
        raise click.BadParameter("write it as 2027-06-30 or 2027-06-30T17:00+02:00.") from None


@click.group()
def keys() -> None:
    """Make, list and revoke API keys, in the database of TOPSIS_RAD_DATABASE_URL."""


@keys.command("create")
@click.option(
    "--name",
    required=True,
    help="What the audit trail calls it. Never used twice. For an evaluator, their name.",
)
@click.option("--role", required=True, type=click.Choice([*ROLES, EVALUATOR_ROLE]))
@click.option("--problem", metavar="ID", help="For an evaluator: the one problem that they mark.")
@_workspace_option
@click.option(
    "--expires",
    metavar="TIME",
    callback=_read_time,
    help="When it stops working: 2027-06-30 (as that day begins, in UTC) or 2027-06-30T17:00Z.",
)
def create(
    name: str, role: Role, problem: str | None, workspace: str, expires: datetime | None
) -> None:
    """Print a new key. It is not stored, so it cannot be shown again."""
    if (role in ROLES) != (problem is None):
        raise click.UsageError(
            f"--role {EVALUATOR_ROLE} needs --problem, and no other role takes it."
        )
    if problem is None:
        with _transaction(workspace, may_create=True) as scope:
            secret = create_key(scope, name, role, expires)
    else:
        with _transaction(workspace) as scope:
            key_name, secret = create_evaluator_key(scope, problem, name, expires)
            roles = {key.role for key in list_keys(scope) if key.workspace == workspace}
        if key_name != name:
            click.echo(f"The audit trail and `keys revoke` know this key as {key_name}.", err=True)
        if roles == {EVALUATOR_ROLE}:
            click.echo(
                "Every caller now needs a key. Make one for the chair, with --role editor.",
                err=True,
            )
    click.echo(secret)


@keys.command("list")
@click.option("--workspace", help="Only this workspace's keys.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def list_(workspace: str | None, as_json: bool) -> None:
    """List the keys, revoked and expired ones too."""
    with _transaction(DEFAULT_WORKSPACE) as scope:
        found = [key for key in list_keys(scope) if workspace in (None, key.workspace)]
    if as_json:
        listed = [{**asdict(key), "status": key.status} for key in found]
        click.echo(orjson.dumps(listed, option=orjson.OPT_UTC_Z | orjson.OPT_INDENT_2))
        return
    rows = [_COLUMNS, *map(_cells, found)]
    if any(key.problem_id for key in found):
        problems = ["PROBLEM", *(key.problem_id or "" for key in found)]
        rows = [(*row, problem) for row, problem in zip(rows, problems, strict=True)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


@keys.command("revoke")
@click.argument("name")
@_workspace_option
def revoke(name: str, workspace: str) -> None:
    """Revoke the key with this name, at once and on every replica."""
    with _transaction(workspace) as scope:
        revoke_key(scope, name)
    click.echo(f"The key {name} of the workspace {workspace} is revoked.")


@contextmanager
def _transaction(workspace: str, *, may_create: bool = False) -> Iterator[Scope]:
    """Open a transaction on a workspace's keys. `may_create` sets up an empty database first."""
    with closing(Service(Settings.from_environment())) as service:
        if may_create and service.settings.migrate and service.is_blank():
            service.migrate()
            # In the wrong folder, this would seem to lock a service that in fact stays open.
            click.echo(
                f"{service.database.name} was empty, so it was set up. If the service uses another "
                "database, set TOPSIS_RAD_DATABASE_URL and make the key again.",
                err=True,
            )
        service.check_ready()
        with service.changing_keys(workspace) as scope:
            yield scope


def _cells(key: ApiKey) -> tuple[str, ...]:
    moments = (key.created_at, key.expires_at)
    times = (f"{moment:%Y-%m-%d %H:%M}" if moment else "never" for moment in moments)
    return (key.workspace, key.name, key.role, key.prefix, key.status, *times)
