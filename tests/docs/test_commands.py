"""These need bash, curl and jq."""

import os

import pytest

from tests.support.pages import DOCUMENTED_URL, PAGES, blocks_of, check_commands
from tests.support.servers import environment, serving

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks_of(page.read_text(), "sh")],
    ids=lambda path: path.name,
)
def test_a_pages_commands_run_and_print_what_it_shows(page, database_url, tmp_path):
    env = environment(database_url)
    with serving(env, "--workers", "1") as server:
        check_commands(page.read_text(), server.url, env, tmp_path)


@pytest.mark.parametrize(
    ("page", "complaint"),
    [
        ("```sh\nA=1\n```\n\n```sh\necho $A\n```\n\n```text\n2\n```\n", "Line 5 printed:\n *1"),
        ("```sh\nfalse | cat\ntrue\n```\n", "Line 1 failed"),
        ("1. Run:\n\n   ```sh\n   false\n   ```\n", "Line 3 failed"),
        ("```sh\nexit\n```\n```sh\ntrue\n```\n", "ended early"),
    ],
)
def test_a_wrong_page_fails(page, complaint, tmp_path):
    with pytest.raises(AssertionError, match=complaint):
        check_commands(page, DOCUMENTED_URL, os.environ, tmp_path)


def test_an_http_error_that_the_page_does_not_show_fails(database_url, tmp_path):
    env, page = environment(database_url), f"```sh\ncurl -sS {DOCUMENTED_URL}/v1/nothing\n```\n"
    with serving(env, "--workers", "1") as server, pytest.raises(AssertionError, match="404"):
        check_commands(page, server.url, env, tmp_path)
