"""`topsis-rad migrate`: brings the database's schema up to date."""

from contextlib import closing

import click

from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings


@click.command()
def migrate() -> None:
    """Create the database's tables, or bring them up to date."""
    with closing(Service(Settings.from_environment())) as service:
        service.migrate()
    click.echo("The database is up to date.")
