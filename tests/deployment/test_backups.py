"""The commands of the manual's section on backups, run while clients write."""

import re
import subprocess

import pytest

from tests.support.client import CRITERIA, Client
from tests.support.contract import ROOT
from tests.support.databases import temporary_database
from tests.support.keys import key_from_command
from tests.support.ledger import Ledger
from tests.support.servers import environment, serving, wait_until

pytestmark = pytest.mark.slow


def documented(heading):
    """The commands that back up and restore."""
    section = (ROOT / "docs" / "databases.md").read_text().split(f"### {heading}\n")[1]
    return re.findall(r"^\$ (.*)", section.split("\n#")[0], re.MULTILINE)


def back_up_and_restore(heading, url, new_url, folder, variables=None):
    env = environment(url) | (variables or {})
    back_up, *restore = documented(heading)

    def shell(command):
        subprocess.run(
            command, shell=True, env=env, cwd=folder, check=True, timeout=120, umask=0o022
        )

    with serving(env) as server, Client(server.url, headers=key_from_command(env)) as client:
        ledger = Ledger(client)
        with ledger.under_load(server):
            wait_until(lambda: len(ledger.acknowledged) >= 10)
            backed_up = dict(ledger.acknowledged)
            shell(back_up)
        client.create("/v1/problems", {"name": "Later", "criteria": CRITERIA})
    for command in restore:
        shell(command)

    ledger.acknowledged = backed_up
    with serving(environment(new_url)) as server, ledger.client(server) as client:
        assert client.read("/v1/problems")["total"] == 1
        ledger.check_whole(client)
        assert client.evaluate(ledger.problem)["version"] > 1
        ledger.verify_snapshots(client)


def assert_private(*paths):
    assert [path.stat().st_mode & 0o777 for path in paths] == [0o600] * len(paths)


def test_a_sqlite_backup_restores_whole(tmp_path):
    url = f"sqlite:///{tmp_path}/topsis-rad.db"
    back_up_and_restore("SQLite", url, url, tmp_path)
    assert_private(tmp_path / "backup.db", tmp_path / "topsis-rad.db")


def test_a_postgresql_backup_restores_whole(postgres, postgres_url, tmp_path):
    with temporary_database(tmp_path, postgres.url) as new_url:
        variables = {
            "PATH": str(postgres.binaries),
            "TOPSIS_RAD_DATABASE_URL": postgres_url.replace("+psycopg", ""),
            "NEW_DATABASE_URL": new_url.replace("+psycopg", ""),
        }
        back_up_and_restore("PostgreSQL", postgres_url, new_url, tmp_path, variables)
    assert_private(tmp_path / "backup.dump")
