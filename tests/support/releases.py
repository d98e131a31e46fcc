"""Other releases' code, to run beside this checkout's."""

import shutil
import subprocess

import pytest
from alembic.script import ScriptDirectory

from tests.support.contract import ROOT
from topsis_rad.store.revisions import alembic_config

FIRST_RELEASE = "9d6c3d0"
_FOLDERS = ("service", "migrations")


def first_release(folder):
    """Unpack the release whose schema is 0002, and return its PYTHONPATH."""
    command = ["git", "archive", FIRST_RELEASE, *_FOLDERS]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, timeout=60)
    if archive.returncode:  # as in a source archive, or a shallow clone
        pytest.skip(f"This needs commit {FIRST_RELEASE} of the history: git fetch --unshallow")
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True, timeout=60)
    return str(folder / "service")


def with_migration(folder, code):
    """Copy this checkout, add a last migration, and return the copy's PYTHONPATH."""
    for name in _FOLDERS:
        shutil.copytree(ROOT / name, folder / name)
    head = ScriptDirectory.from_config(alembic_config()).get_current_head()
    header = f'revision, down_revision = "9999", "{head}"\n'
    (folder / "migrations" / "versions" / "9999_next.py").write_text(header + code)
    return str(folder / "service")
