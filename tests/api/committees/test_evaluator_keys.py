"""An evaluator's key. `test_access_walk.py` holds every route to its role."""

import pytest
from click.testing import CliRunner

from tests.support.client import Client, assert_refused
from tests.support.committee import Tender, evaluator_key, rating
from tests.support.keys import bearer
from topsis_rad.cli import main


@pytest.fixture
def tender(client_as):
    return Tender(client_as("admin"))


@pytest.fixture
def ana(service, route, tender):
    with Client(**route, headers=evaluator_key(service, tender.id, "Ana")) as client:
        yield client


@pytest.fixture
def create_key(service):
    env = {"TOPSIS_RAD_DATABASE_URL": service.settings.database_url}
    return lambda *arguments: CliRunner().invoke(main, ["keys", "create", *arguments], env=env)


def send(client, tender, *items, **options):
    return client.post(f"{tender.path}/ratings/batch", json={"items": list(items)}, **options)


def test_it_writes_and_reads_only_its_own_marks(tender, ana):
    tender.mark(Alder=[..., 2, 3])
    assert send(ana, tender, rating(None, "Alder", 4), rating("Ana", "Birch", 5)).is_success
    for name in ("Ben", "Nobody"):
        assert_refused(
            send(ana, tender, rating("Ana", "Alder", 0), rating(name, "Alder", 0)),
            403,
            code="not_own_ratings",
        )
    listed = ana.read(f"{tender.path}/ratings")
    assert ([each["value"] for each in listed["items"]], listed["total"]) == ([4, 5], 2)
    assert tender.client.read("/v1/audit-events")["items"][0]["actor"] == "ana"
    stored, unknown = (
        send(ana, tender, rating(None, "Alder", 1, key)).text for key in ("price", "prize")
    )
    assert stored.replace("price", "prize") == unknown
    cursor = tender.read("ratings", evaluator="Ana", limit=1)["next_cursor"]
    assert ana.read(f"{tender.path}/ratings", cursor=cursor)["items"] == listed["items"][1:]


def test_it_cannot_replay_or_block_another_callers_request(tender, ana):
    key, bens = {"Idempotency-Key": "1"}, rating("Ben", "Alder", 2)
    assert send(tender.client, tender, bens, headers=key).is_success
    assert_refused(send(ana, tender, bens, headers=key), 403)
    assert send(ana, tender, rating(None, "Alder", 4), headers=key).json()["created"] == 1
    assert send(ana, tender, rating(None, "Alder", 4), headers=key).headers["Idempotent-Replayed"]


def test_it_follows_its_evaluator_and_not_their_name(tender, ana):
    chair, path = tender.client, tender.evaluators["Ana"]
    chair.ok("PATCH", path, {"name": "Ana Silva", "active": False})
    session = ana.read("/v1/session")
    assert (session["role"], session["problem_id"], session["evaluator"]) == (
        "evaluator",
        tender.id,
        "Ana Silva",
    )
    assert ana.read(f"{tender.path}/rating-sheet")["active"] is False
    assert_refused(send(ana, tender, rating(None, "Alder", 4)), 403, code="evaluator_inactive")
    chair.ok("DELETE", path)
    tender.appoint("Ana")
    assert_refused(ana.get(f"{tender.path}/rating-sheet"), 403, code="evaluator_removed")
    assert ana.read("/v1/session")["evaluator"] is None


def test_the_command_makes_a_key_for_an_evaluator_of_any_name(client, create_key):
    tender = Tender(client, evaluators=["Zoë Ångström", "李明"])
    for name, key_name, evaluator in (
        ("Zoë Ångström", "zoe-angstrom", "Zoë Ångström"),
        ("zoë ångström", "zoe-angstrom-2", "Zoë Ångström"),
        ("李明", "evaluator", "李明"),
    ):
        made = create_key("--role", "evaluator", "--problem", tender.id, "--name", name)
        assert key_name in made.stderr
        assert "for the chair" in made.stderr
        session = client.ok("GET", "/v1/session", headers=bearer(made.stdout))
        assert (session["name"], session["evaluator"]) == (key_name, evaluator)


def test_the_command_refuses_a_key_that_would_open_nothing(tender, create_key, stored_rows):
    before = stored_rows()
    for arguments, mention in (
        (["--role", "evaluator", "--name", "Ana"], "needs --problem"),
        (["--role", "viewer", "--name", "ana", "--problem", tender.id], "no other role"),
        (["--role", "evaluator", "--name", "Anna", "--problem", tender.id], '"Ana", "Ben", "Cho"'),
        (
            [
                "--role",
                "evaluator",
                "--name",
                "Ana",
                "--problem",
                tender.id,
                "--workspace",
                "south",
            ],
            "no problem",
        ),
    ):
        refused = create_key(*arguments)
        assert (refused.exit_code > 0, refused.stdout) == (True, "")
        assert mention in refused.stderr
    assert stored_rows() == before
