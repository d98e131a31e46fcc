"""API keys for tests."""

from click.testing import CliRunner

from topsis_rad.cli import main
from topsis_rad.operations.access.api_keys import create_key


def bearer(secret):
    return {"Authorization": f"Bearer {secret.strip()}"}


def make_key(service, name, role, workspace="default", expires_at=None):
    """The headers that send a new key."""
    with service.changing_keys(workspace) as scope:
        return bearer(create_key(scope, name, role, expires_at))


def key_from_command(env, name="admin", role="admin", workspace="default"):
    """The headers that send a key from `topsis-rad keys create`."""
    arguments = ["keys", "create", "--name", name, "--role", role, "--workspace", workspace]
    finished = CliRunner().invoke(main, arguments, env=env)
    assert finished.exit_code == 0, finished.stderr
    return bearer(finished.stdout)
