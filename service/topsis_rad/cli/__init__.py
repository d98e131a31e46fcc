"""The topsis-rad command, with a module for each subcommand. Start at `serve.py`."""

from typing import Any

import click

from topsis_rad import __version__
from topsis_rad.cli.keys import keys
from topsis_rad.cli.migrate import migrate
from topsis_rad.cli.openapi import openapi
from topsis_rad.cli.rank import rank
from topsis_rad.cli.serve import serve
from topsis_rad.cli.verify import verify
from topsis_rad.errors import ServiceError, UnavailableError

_COMMANDS = [
    serve,
    migrate,
    keys,
    rank,
    verify,
    openapi,
]


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ServiceError as error:
            # The operator may see the driver's reason, which an API client may not.
            reason = isinstance(error, UnavailableError) and error.__cause__
            raise click.ClickException(error.detail + (f"\n{reason}" if reason else "")) from error


@click.group(cls=_Commands, commands=_COMMANDS)
@click.version_option(__version__, prog_name="topsis-rad")
def main() -> None:
    """Rank suppliers and keep their scores comparable over time.

    Settings are TOPSIS_RAD_* environment variables.
    """
