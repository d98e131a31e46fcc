import json

import pytest

from tests.support.client import CRITERIA, LEVELS, assert_refused
from topsis_rad.engine.model import NORMALIZATIONS

THREE_CRITERIA = [*CRITERIA, {"key": "delay", "direction": "cost"}]
THREE_LEVELS = {**LEVELS, "delay": {"veto": 40, "desired": 10}}
METHODS = [
    {"method": "topsis_rad"},
    {"method": "topsis_fixed"},
    *({"method": "topsis", "normalization": name} for name in NORMALIZATIONS),
]


def bid(key, *values, **fields):
    notes = {"price": f"Dearer than Winner, says {key}"}
    values = dict(zip(THREE_LEVELS, values, strict=False))
    return {"key": key, "values": values, "notes": notes, "attributes": {"id": key}, **fields}


WINNER = bid("Winner", 83.17, 8.731, 12.59, name="Winning Ltd")
THIRD = bid("Third", 117.43, 5.197, 37.31, name="Third Ltd")
OWN = bid("Own", 100, 7, 25)


def evaluate(client, bids, request=(), criteria=THREE_CRITERIA):
    levels = {criterion["key"]: THREE_LEVELS[criterion["key"]] for criterion in criteria}
    problem = client.store_problem(criteria, bids, levels)
    named = {"label": "Award to Winner", "as_of": "2026-03-31", **dict(request)}
    return client.create(f"{problem}/evaluations", named)


def debrief(client, evaluation, key="Own", **query):
    return client.read(f"{evaluation}/debrief", key=key, **query)


def assert_silent_on(document, rival):
    for secret in (rival["key"], rival["name"], *rival["values"].values()):
        assert str(secret) not in json.dumps(document)


@pytest.mark.parametrize("request_", METHODS, ids=str)
@pytest.mark.parametrize("own", [OWN, bid("Own", 100), bid("Own", 80, 9, 10)], ids=str)
def test_nothing_but_rank_and_a_classic_score_depends_on_rivals(client, request_, own):
    twin = {**own, "key": "Twin"}
    others = [twin, bid("Flat", 95, own["values"].get("quality", 6), 20), bid("Blank")]
    among_some, among_others, alone = (
        debrief(client, evaluate(client, [own, *rivals], request_))
        for rivals in ([WINNER, THIRD], others, [])
    )
    assert_silent_on(among_some, WINNER)
    assert_silent_on(among_some, THIRD)
    relative = dict.fromkeys(["rank", "score"] if request_["method"] == "topsis" else ["rank"])
    assert among_some | relative == among_others | relative == alone | relative
    assert alone["criteria"][0]["value"] == own["values"]["price"]


def test_on_a_fixed_scale_a_bidder_sees_the_rules_and_its_own_workings(client):
    problem = client.store_problem()
    locked = client.ok("POST", client.first(f"{problem}/profiles") + "/lock")
    south = debrief(client, client.create(f"{problem}/evaluations", {}), "South")
    assert (south["rank"], south["score"], south["winner"]) == (2, 0.487004213482, None)
    assert south["profile_locked_at"] == locked["locked_at"]
    expected = {"weight": 0.6, "veto": 120, "desired": 80, "normalized": 0.25, "gap_share": 1}
    assert south["criteria"][0].items() >= expected.items()


@pytest.mark.parametrize("request_", METHODS, ids=str)
def test_each_level_adds_only_what_it_names_of_the_winner(client, request_):
    path = evaluate(client, [WINNER, THIRD, OWN], request_)
    own, total = debrief(client, path), client.read(path)["results"]["items"][0]["score"]
    for disclosure, values in [("winner_score", None), ("winner_details", WINNER["values"])]:
        winner = {"name": "Winning Ltd", "score": total, "values": values}
        told = debrief(client, path, disclosure=disclosure)
        assert told == {**own, "disclosure": disclosure, "winner": winner}
        assert_silent_on(told, THIRD)


def test_the_winner_is_not_told_of_the_runner_up(client):
    told = debrief(client, evaluate(client, [WINNER, THIRD]), "Winner", disclosure="winner_details")
    assert told["winner"]["values"] == WINNER["values"]
    assert_silent_on(told, THIRD)


def test_a_vetoed_bidder_is_told_why_and_of_no_one_else(client):
    own = bid("Own", 130, 7)
    told = debrief(client, evaluate(client, [own, WINNER]))
    assert told["vetoes"] == [{"criterion": "price", "value": 130, "veto": 120}]
    assert (told["status"], told["missing"], told["score"]) == ("vetoed", ["delay"], None)
    assert_silent_on(told, WINNER)
    assert debrief(client, evaluate(client, [own]), disclosure="winner_details")["winner"] is None


def test_after_a_tie_for_first_the_buyer_must_name_the_winner(client):
    tied = [bid("A", 71.3, 9.17, 3.9, name="Alpha"), bid("B", 75, 9, 10)]
    path = evaluate(client, [*tied, OWN])
    for key in ("Own", "A"):
        response = client.get(f"{path}/debrief?key={key}&disclosure=winner_score")
        assert_refused(response, 422, "tie", pointer="/winner", code="winner_required")
    told = debrief(client, path, disclosure="winner_details", winner="B")
    assert told["winner"] == {"name": "B", "score": 1, "values": tied[1]["values"]}
    assert_silent_on(told, tied[0])
    response = client.get(f"{path}/debrief?key=A&disclosure=winner_details&winner=Own")
    assert_refused(response, 422, '"Own"', code="winner_not_first")


def test_only_the_bidders_own_notes_are_sent_and_only_on_request(client):
    path = evaluate(client, [WINNER, OWN])
    assert debrief(client, path)["criteria"][0]["note"] is None
    told = debrief(client, path, include_notes=True, disclosure="winner_details")
    assert told["criteria"][0]["note"] == OWN["notes"]["price"]
    assert WINNER["notes"]["price"] not in json.dumps(told)


@pytest.mark.parametrize("method", ["topsis_rad", "topsis"])
@pytest.mark.parametrize("weighted", [1, 2])
def test_both_scores_are_given_however_few_criteria_count(client, method, weighted):
    criteria = [
        *CRITERIA[:weighted],
        *({**criterion, "weight": 0} for criterion in THREE_CRITERIA[weighted:]),
    ]
    path = evaluate(client, [WINNER, THIRD, OWN], {"method": method}, criteria)
    first, second, _ = client.read(path)["results"]["items"]
    for disclosure in ("winner_score", "winner_details"):
        told = debrief(client, path, disclosure=disclosure)
        assert (told["winner"]["score"], told["score"]) == (first["score"], second["score"])
        assert_silent_on(told, THIRD)


def test_a_criterion_that_did_not_count_is_left_out_for_bidder_and_winner(client):
    criteria = [*CRITERIA, {**THREE_CRITERIA[2], "weight": 0}]
    path = evaluate(client, [WINNER, OWN], {"method": "topsis"}, criteria)
    told = debrief(client, path, disclosure="winner_details")
    assert [part["criterion"] for part in told["criteria"]] == ["price", "quality"]
    assert told["winner"]["values"] == {"price": 83.17, "quality": 8.731}


def test_a_classic_scale_stays_hidden_when_a_profile_gave_the_weights(client):
    problem = client.store_problem()
    profile_id = client.read(f"{problem}/profiles")["items"][0]["id"]
    path = client.create(f"{problem}/evaluations", {"method": "topsis", "profile_id": profile_id})
    hidden = dict.fromkeys(["veto", "desired", "capped", "normalized", "weighted", "gap_share"])
    price, quality = debrief(client, path, "South")["criteria"]
    assert price.items() >= hidden.items()
    assert quality.items() >= hidden.items()


@pytest.mark.parametrize("unranked", [bid("Out", 130, 7, 25), bid("Out", 100)], ids=["veto", "gap"])
def test_a_bidder_with_no_rank_cannot_be_shown_as_the_winner(client, unranked):
    path = evaluate(client, [WINNER, OWN, unranked])
    response = client.get(f"{path}/debrief?key=Own&disclosure=winner_details&winner=Out")
    assert_refused(response, 422, '"Out"', code="winner_not_first")
