"""Evaluators, and storing and listing their ratings."""

from tests.support.client import assert_refused
from tests.support.committee import BIDS, CRITERIA, LEVELS, Tender, rated, rating
from tests.support.order_lines import line

GRADED = [CRITERIA[0], rated("method", grades={"Poor": 1, "Good": 4})]


def counts(reply):
    return [reply[name] for name in ("created", "updated", "unchanged", "deleted")]


def test_each_evaluators_mark_is_kept_beside_the_others(marked):
    listed = marked.read("ratings", key="Birch")["items"]
    assert [(each["evaluator"], each["value"]) for each in listed] == [
        ("Ana", 5),
        ("Ben", 4),
        ("Cho", 1),
    ]
    marked.evaluate()
    assert marked.explain("Birch") == (10 / 3, 3)


def test_a_rating_changes_only_in_what_is_sent(tender):
    cell = {"evaluator": "Ana", "key": "Alder", "criterion": "method"}
    for sent, done, stored in (
        ({"value": 4, "comment": "Clear."}, [1, 0, 0, 0], [(4, "Clear.")]),
        ({"value": 4.0}, [0, 0, 1, 0], [(4, "Clear.")]),
        ({"value": None}, [0, 1, 0, 0], [(None, "Clear.")]),
        ({"value": -0.0, "comment": " "}, [0, 1, 0, 0], [(0, None)]),
        ({"comment": "Thin."}, [0, 1, 0, 0], [(0, "Thin.")]),
        ({"erase": True}, [0, 0, 0, 1], []),
        ({"erase": True}, [0, 0, 1, 0], []),
    ):
        assert counts(tender.rate(cell | sent)) == done
        assert [
            (each["value"], each["comment"]) for each in tender.read("ratings")["items"]
        ] == stored


def test_a_grade_stands_for_its_number(client):
    tender = Tender(client, GRADED)
    tender.rate(
        rating("Ana", "Alder", None, grade="Good"), rating(" Ben ", "Alder", None, grade="poor")
    )
    assert [each["value"] for each in tender.read("ratings")["items"]] == [4, 1]
    assert tender.moderate("Alder", None, grade="Good")["value"] == 4
    tender.rate(rating("Cho", "Alder", "Good"))
    assert tender.read("ratings", evaluator="Cho")["items"][0]["value"] == 4
    assert tender.moderate("Alder", "Poor")["value"] == 1
    for sent, mention in (
        ({"value": None, "grade": "Fine"}, '"Poor", "Good"'),
        ({"value": 4, "grade": "Good"}, "not both"),
    ):
        refused = tender.post("ratings/batch", items=[rating("Ana", "Birch", **sent)])
        assert_refused(refused, 422, mention, pointer="/items/0/grade")
    too_large = tender.post("ratings/batch", items=[rating("Ana", "Birch", 1e308)])
    assert_refused(too_large, 422, "1e300")


def test_a_bad_rating_is_named_and_stores_none_of_its_batch(tender, stored_rows):
    before, sound = stored_rows(), rating("Ana", "Birch", 3)
    for item, pointer, mention in (
        (rating("Anna", "Alder", 3), "/evaluator", '"Ana", "Ben", "Cho"'),
        (rating(None, "Alder", 3), "/evaluator", "Name the evaluator"),
        (rating("Ana", "Aldre", 3), "/key", '"Aldre"'),
        (rating("Ana", "Alder", 3, "price"), "/criterion", 'rated are "method"'),
        (rating("Ana", "Alder", 45), "/value", '"Alder" has 45 for "method", above its max of 5'),
        (rating("Ana", "Alder", "4"), "/value", "must be numbers, not text"),
        (rating("Ana", "Alder", True), "/value", "must be a number"),
        (rating("Ana", "Alder", None, grade="Good"), "/grade", "must be numbers"),
        (rating("Ana", "Alder", 3, period="2026-Q1"), "/period", "no calendar"),
        (rating("Ana", "Alder", 3, period="March"), "/period", "2026-03"),
        (rating("Ana", "Alder", 3, erase=True), "/erase", "no value"),
        ({"evaluator": "Ana", "key": "Alder", "criterion": "method"}, "/value", "to abstain"),
        (rating("Ana", "Birch", 4), "", "twice"),
    ):
        refused = tender.post("ratings/batch", items=[sound, item])
        assert_refused(refused, 422, mention, pointer="/items/1" + pointer)
    assert stored_rows() == before


def test_a_value_that_no_evaluation_would_use_is_refused(tender):
    refused = tender.post("alternatives/batch", items=[{"key": "Alder", "values": {"method": 4}}])
    assert_refused(refused, 422, "as a rating", code="value_is_rated")
    survey = Tender(tender.client, calendar={"period": "year"})
    refused = survey.post("observations/batch", items=[line("Alder", "2025-01-01", method=4)])
    assert_refused(refused, 422, "as a rating")
    summed = [CRITERIA[0], rated("method", aggregate="sum")]
    refused = tender.client.patch(tender.path, json={"criteria": summed})
    assert_refused(refused, 422, '"median"', pointer="/criteria/1/aggregate")


def test_pages_of_ratings_add_up_under_every_filter(client):
    keys = ["team", "method", "plan"]
    tender = Tender(
        client,
        list(map(rated, keys)),
        dict.fromkeys(keys, LEVELS["method"]),
        [{"key": "A b"}, {"key": "B"}],
    )
    sent = [
        rating(name, key, 3, one)
        for name in tender.evaluators
        for key in ("A b", "B")
        for one in keys
    ]
    sent = [each for index, each in enumerate(sent) if index % 4]
    tender.rate(*reversed(sent))
    tender.evaluate(allow_unrated=True)
    for filters in ({}, {"evaluator": "Ben"}, {"key": "B"}, {"criterion": "team"}, {"key": "C"}):
        wanted = [
            each | {"comment": None, "period": None}
            for each in sent
            if filters.items() <= each.items()
        ]
        assert client.read_all(f"{tender.path}/ratings", limit=2, **filters) == wanted
        assert tender.read("ratings", **filters)["total"] == len(wanted)
        frozen = client.read_all(f"{tender.path}/evaluations/1/ratings", limit=4, **filters)
        assert frozen == sorted(wanted, key=lambda each: list(each.values())[:3])
    for name, value in (
        ("evaluator", "Anna"),
        ("criterion", "price"),
        ("period", "2026"),
        ("cursor", "x"),
    ):
        assert_refused(tender.get("ratings", **{name: value}), 422, pointer=f"/{name}")


def test_the_sheet_says_what_is_rated_abstained_and_outstanding(client):
    tender = Tender(client, bids=[*BIDS, {"key": "Cedar"}])
    tender.mark(Alder=[4], Birch=[None])
    tender.moderate("Cedar", 2)
    sheet = tender.read("rating-sheet", evaluator="Ana")
    assert [(each["key"], each["status"], each["value"]) for each in sheet["items"]] == [
        ("Alder", "rated", 4),
        ("Birch", "abstained", None),
        ("Cedar", "outstanding", None),
    ]
    assert (sheet["outstanding"], sheet["alternatives"][0]["name"]) == (1, "Alder Roofing")
    assert_refused(tender.get("rating-sheet"), 422, "Name the evaluator")


def test_names_are_unique_and_marks_follow_a_new_one(marked):
    client, ana = marked.client, marked.evaluators["Ana"]
    assert_refused(marked.post("evaluators", name=" ben"), 409, code="name_taken")
    assert_refused(client.patch(ana, json={"name": "Ben"}), 409, code="name_taken")
    assert_refused(client.patch(ana, json={"weight": 0}), 422, pointer="/weight")
    client.ok("PATCH", ana, {"name": "Ana Silva"})
    assert marked.read("ratings", evaluator="Ana Silva")["total"] == 2
    listed = client.read_all(f"{marked.path}/evaluators", limit=2)
    assert [each["name"] for each in listed] == ["Ana Silva", "Ben", "Cho"]


def test_nothing_that_would_lose_marks_happens_without_force(marked, stored_rows):
    client, before = marked.client, stored_rows()
    stored = [CRITERIA[0], CRITERIA[1] | {"source": "stored"}]
    for response, code in (
        (client.delete(marked.evaluators["Cho"]), "evaluator_has_ratings"),
        (client.delete(marked.path), "problem_has_ratings"),
        (client.patch(marked.path, json={"criteria": CRITERIA[:1]}), "criterion_has_values"),
        (client.patch(marked.path, json={"criteria": stored}), "criterion_has_values"),
        (client.patch(marked.path, json={"calendar": {"period": "year"}}), "calendar_in_use"),
    ):
        assert_refused(response, 409, code=code)
    assert stored_rows() == before


def test_a_range_cannot_close_on_a_mark_or_a_moderation(marked):
    marked.moderate("Alder", 0.5)
    for ends, mention in (
        ({"max": 4}, '"Birch" has 5'),
        ({"min": 1}, 'As moderated, "Alder" has 0.5'),
    ):
        refused = marked.client.patch(
            marked.path, json={"criteria": [CRITERIA[0], CRITERIA[1] | ends]}
        )
        assert_refused(refused, 409, mention, code="range_excludes_values")


def test_a_client_that_knows_no_source_keeps_the_marks(marked):
    plain = [{name: each[name] for name in ("key", "direction", "weight")} for each in CRITERIA]
    assert (
        marked.client.ok("PATCH", marked.path, {"criteria": plain})["criteria"][1]["source"]
        == "ratings"
    )
    assert marked.read("ratings")["total"] == 6


def test_every_change_to_a_mark_is_in_the_audit_trail(marked):
    client = marked.client

    def newest():
        event = client.read("/v1/audit-events")["items"][0]
        changes = client.read_all(f"/v1/audit-events/{event['id']}/ratings", limit=3)
        return event["action"], [
            (each["change"], *(side and side["value"] for side in (each["before"], each["after"])))
            for each in changes
        ]

    marked.rate(rating("Cho", "Birch", 2), rating("Cho", "Alder", 4))
    assert newest() == ("ratings.upserted", [("updated", 1, 2)])
    client.ok("DELETE", marked.evaluators["Cho"], params={"force": "true"})
    assert newest() == ("evaluator.deleted", [("deleted", 4, None), ("deleted", 2, None)])
    marked.moderate("Alder", 3)
    client.ok("PATCH", marked.path, {"criteria": CRITERIA[:1]}, params={"force": "true"})
    action, changes = newest()
    assert (action, [old for _, old, _ in changes]) == ("problem.updated", [4, 5, 4, 4])
    assert client.read("/v1/audit-events", action="moderation.deleted")["total"] == 1
    assert marked.read("ratings")["total"] == marked.read("moderations")["total"] == 0


def test_the_limits_refuse_more_and_let_less_through(marked, client_with):
    limited = client_with(max_ratings=5, max_text_bytes=30)
    path = f"{marked.path}/ratings/batch"
    limited.ok("POST", path, {"items": [rating("Ana", "Alder", None, erase=True)]})
    for item, setting in (
        (rating("Ana", "Alder", 3), "RATINGS"),
        (rating("Ben", "Alder", 3, comment="x" * 40), "TEXT_BYTES"),
    ):
        assert_refused(
            limited.post(path, json={"items": [item]}), 422, setting, code="limit_exceeded"
        )
    assert marked.read("ratings")["total"] == 5


def test_scoresheets_that_no_snapshot_read_are_not_kept(marked, stored_rows):
    marked.evaluate()
    for value in range(4):
        marked.mark(Alder=[value])
    assert len(stored_rows()["scoresheets"]) == 7
