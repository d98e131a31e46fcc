"""`topsis-rad verify`: checks an audit bundle offline."""

from typing import BinaryIO

import click

from topsis_rad.operations.verification.bundle_checks import verify_bundle
from topsis_rad.text import quote


@click.command()
@click.argument("bundle", type=click.File("rb"))
@click.option("--digest", help="The digest that you were given by another way, such as a report.")
def verify(bundle: BinaryIO, digest: str | None) -> None:
    """Check an audit bundle offline. Exits with 1 if it was altered.

    It recomputes every score and digest from the inputs in the bundle. Whoever can rewrite a
    bundle can give it new digests too, so compare the digest with a copy that you trust.
    """
    checked = verify_bundle(bundle.read(), digest)
    verdict = checked.verdict
    if not verdict.valid:
        details = [problem.detail for problem in verdict.problems]
        raise click.ClickException("\n".join(["The bundle was altered.", *details]))
    click.echo(
        f"Valid: version {checked.version} of problem {quote(checked.problem_id)}. Digests and "
        f"scores hold for all {checked.alternatives:,} alternatives.\nDigest: {checked.digest}"
    )
