"""`topsis-rad openapi`: prints the OpenAPI document."""

import click
import orjson

from topsis_rad.api.spec.document import document_of
from topsis_rad.app import create_app
from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings


@click.command()
def openapi() -> None:
    """Print the OpenAPI document, for generating a client."""
    document = document_of(create_app(Service(Settings())))
    click.echo(orjson.dumps(document, option=orjson.OPT_INDENT_2))
