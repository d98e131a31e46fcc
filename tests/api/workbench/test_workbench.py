"""How the workbench's files are served. What they do is tested in tests/workbench."""

import pytest

from tests.support.keys import make_key


@pytest.fixture
def files(shared_app, service):
    make_key(service, "someone", "viewer")
    return shared_app.test_client()


def test_the_page_needs_no_key_and_may_reach_this_service_alone(files):
    with files.get("/") as page:
        policy = dict(
            rule.split(" ", 1) for rule in page.headers["Content-Security-Policy"].split("; ")
        )
        assert (page.status_code, page.mimetype) == (200, "text/html")
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert set(policy.values()) == {"'none'", "'self'", "'script'"}


def test_a_browser_asks_again_for_a_module_so_that_an_upgrade_never_mixes_releases(files):
    with files.get("/workbench/main.js") as module:
        assert (module.mimetype, module.cache_control.no_cache) == ("text/javascript", True)
    with files.get(
        "/workbench/main.js", headers={"If-None-Match": module.headers["ETag"]}
    ) as again:
        assert again.status_code == 304


@pytest.mark.parametrize(
    "name",
    [
        "gone.js",
        "index.html",
        "ui",
        "..%2Fapp.py",
        "..%2Fapi/reference/static/start.js",
        "a%00.js",
        "a" * 5000 + ".js",
    ],
    ids=lambda name: name[:40],
)
def test_nothing_else_is_served(files, name):
    with files.get(f"/workbench/{name}") as reply:
        assert reply.status_code in (404, 422)
