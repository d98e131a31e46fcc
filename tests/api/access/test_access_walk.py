"""Every operation in the spec, called with the spec's own examples, so that none escapes."""

import re

import pytest

from tests.support.client import Client, assert_refused
from tests.support.committee import evaluator_key, rating
from tests.support.contract import OPERATIONS
from tests.support.walks import (
    EVALUATOR,
    VERSIONED,
    call,
    each,
    ids_for,
    one_of_everything,
    one_tender,
    takes,
)

# What may answer without a key. Anything that joins it must hold nothing of any workspace.
PUBLIC = {"checkHealth", "checkReadiness", "getMetrics"}
# What an evaluator's key may call. Anything that joins it must keep to that evaluator's own marks.
FOR_EVALUATORS = {
    "getSession",
    "getRatingSheet",
    "downloadRatingSheet",
    "listRatings",
    "upsertRatings",
    "importRatings",
}
PROBLEMS = ("problem_id", "observed_problem_id")


@pytest.fixture
def route(shared_server):
    return {"base_url": shared_server.url}


@pytest.fixture
def owner(client_as):
    return client_as("admin", "north")


@pytest.fixture
def ids(owner):
    return one_of_everything(owner)


def test_the_spec_lists_every_route_under_v1(shared_app):
    served = {
        (method, re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule))
        for rule in shared_app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/v1")
    }
    assert served == {entry[:2] for entry in VERSIONED}


def test_only_the_probes_are_outside_the_gate():
    assert {entry[2]["operationId"] for entry in OPERATIONS if entry not in VERSIONED} == PUBLIC
    for *_, operation in VERSIONED:
        assert operation["security"] == [{"bearerAuth": []}]
        assert {"401", "403", "429"} <= operation["responses"].keys()


def test_without_a_key_every_operation_is_a_401(client, ids, stored_rows):
    before = stored_rows()
    for entry in VERSIONED:
        for headers in ({}, {"Authorization": "Bearer trk_" + "0" * 64}):
            response = call(client, entry, ids, headers)
            assert_refused(response, 401)
            assert response.headers["WWW-Authenticate"].startswith("Bearer ")
    assert stored_rows() == before


def test_another_workspaces_object_is_a_404(client_as, ids, stored_rows):
    stranger = client_as("admin", "south")
    own, before = one_of_everything(stranger), stored_rows()
    for entry in VERSIONED:
        if "{" not in entry[1]:
            continue
        assert set(re.findall(r"\{(\w+_id)\}", entry[1])) <= ids.keys()
        assert_refused(call(stranger, entry, ids), 404)
        # Nor does one foreign id among the stranger's own differ from an id that never was.
        for name, id_ in ids_for(entry[2], ids).items():
            if takes(entry[2], name):
                unknown, others = id_[:4] + "0" * 20, ids_for(entry[2], own)
                foreign = call(stranger, entry, others | {name: id_})
                assert foreign.status_code == 404, (entry[2]["operationId"], name)
                expected = call(stranger, entry, others | {name: unknown})
                assert foreign.text == expected.text.replace(unknown, id_)
    evaluations = f"/v1/problems/{own['problem_id']}/evaluations"
    borrowed = stranger.post(evaluations, json={"profile_id": ids["profile_id"]})
    assert_refused(borrowed, 404, code="profile_not_found")
    assert stored_rows() == before


def test_no_other_operation_shows_another_workspace(client_as, ids):
    stranger = client_as("admin", "south")
    for entry in VERSIONED:
        if "{" not in entry[1]:
            response = call(stranger, entry, {})
            assert response.is_success, response.text
            assert not any(id_ in response.text for id_ in ids.values())
            if takes(entry[2], "problem_id"):
                response = call(stranger, entry, ids)
                assert response.status_code == 404 or response.json()["items"] == []


def test_a_viewer_runs_all_that_stores_nothing_and_no_more(client_as, ids, stored_rows):
    viewer = client_as("viewer", "north")
    before = stored_rows()
    for entry in VERSIONED:
        method, path, operation = entry
        response = call(viewer, entry, ids)
        if operation["x-writes"] or path.startswith("/v1/audit-events"):
            assert_refused(response, 403, "viewer", code="role_required")
        else:
            assert method in ("GET", "POST")
            assert response.status_code not in (401, 403), operation["operationId"]
        if takes(operation, "dry_run"):
            dry = call(viewer, entry, ids, {"Idempotency-Key": "a"}, dry_run="true")
            assert dry.status_code == 200, dry.text
    assert stored_rows() == before


@pytest.mark.slow
@each(lambda method, path, operation: operation["x-role"] != "viewer")
def test_an_editor_writes_but_neither_forces_nor_audits(client_as, ids, entry):
    editor, operation = client_as("editor", "north"), entry[2]
    if takes(operation, "force"):
        assert_refused(call(editor, entry, ids, force="TRUE"), 403, "force=true", "admin")
    assert (call(editor, entry, ids).status_code == 403) == (operation["x-role"] == "admin")


@pytest.mark.slow
@each(lambda method, path, operation: operation["x-writes"])
def test_whatever_changes_anything_is_in_the_audit_trail(owner, ids, entry):
    if entry[2]["operationId"] in ("createAlternative", "upsertAlternatives"):
        owner.upsert(f"/v1/problems/{ids['problem_id']}", [], mode="replace")
    before = owner.read("/v1/audit-events")["total"]
    force = {"force": "true"} if takes(entry[2], "force") else {}
    response = call(owner, entry, ids, **force)
    assert response.is_success, response.text
    events = owner.read("/v1/audit-events")
    assert events["total"] > before
    newest = events["items"][0]
    assert (newest["actor"], newest["request_id"]) == ("admin", response.headers["X-Request-Id"])


@pytest.mark.slow
@each(lambda method, path, operation: takes(operation, "Idempotency-Key"))
def test_a_replay_gives_nothing_to_a_viewer_or_a_stranger(client_as, owner, ids, entry):
    if entry[2]["operationId"] == "createAlternative":
        owner.upsert(f"/v1/problems/{ids['problem_id']}", [], mode="replace")
    key = {"Idempotency-Key": "order-17"}
    first = call(owner, entry, ids, key)
    assert first.is_success, first.text
    assert call(owner, entry, ids, key).headers["Idempotent-Replayed"] == "true"
    assert_refused(call(client_as("viewer", "north"), entry, ids, key), 403)
    foreign = call(client_as("admin", "south"), entry, ids, key)
    assert "Idempotent-Replayed" not in foreign.headers
    assert foreign.status_code == (404 if "{" in entry[1] else first.status_code)
    assert foreign.content != first.content


@pytest.fixture
def evaluator(service, route, ids):
    with Client(
        **route, headers=evaluator_key(service, ids["tender_id"], EVALUATOR, "north")
    ) as own:
        yield own


def test_an_evaluator_is_refused_all_but_their_own_marks(evaluator, ids, stored_rows):
    declared = {entry[2]["operationId"] for entry in VERSIONED if entry[2].get("x-evaluator")}
    assert declared == FOR_EVALUATORS
    before, in_own_problem = stored_rows(), ids | dict.fromkeys(PROBLEMS, ids["tender_id"])
    for entry in VERSIONED:
        if entry[2]["operationId"] in FOR_EVALUATORS:
            continue
        switches = [{}, *({name: "true"} for name in ("dry_run", "force") if takes(entry[2], name))]
        for query in switches:
            response = call(evaluator, entry, in_own_problem, **query)
            assert_refused(response, 403, "evaluator", code="role_required")
    assert stored_rows() == before


@each(lambda method, path, operation: operation["operationId"] in FOR_EVALUATORS)
def test_an_evaluator_reaches_no_other_problem_price_or_mark(owner, evaluator, ids, entry):
    tender = f"/v1/problems/{ids['tender_id']}"
    rival = rating("Legal", "S-001", 3.875, comment="Only for the chair.")
    owner.ok("POST", f"{tender}/ratings/batch", {"items": [rival]})
    response = call(evaluator, entry, ids)
    assert response.is_success, response.text
    for secret in ("price", "91.25", "Legal", "3.875", "the chair", "Agreed", "score", "rank"):
        assert secret not in response.text
    if takes(entry[2], "evaluator"):
        for name in ("Legal", "Nobody"):
            assert_refused(call(evaluator, entry, ids, evaluator=name), 403, code="not_own_ratings")
    if "{" in entry[1]:
        twin = one_tender(owner)
        assert_refused(call(evaluator, entry, twin), 404, code="problem_not_found")
