import pytest
from sqlalchemy import func, select

from tests.support.client import CRITERIA, SUPPLIERS, assert_refused, by_key
from topsis_rad.store.alternative_writer import WRITE_CHUNK_ROWS
from topsis_rad.store.models.packed import BlockRow

AWKWARD_KEYS = ["007", "7", "A/S Nordic", "Müller & Söhne", "a", "B", 'x"\\\n%_', "\uffff", "😀"]


def counts(created=0, updated=0, unchanged=0, deleted=0):
    return {"created": created, "updated": updated, "unchanged": unchanged, "deleted": deleted}


def test_any_text_is_a_key_and_keys_list_in_code_point_order(client):
    problem = client.store_problem(alternatives=[{"key": key} for key in AWKWARD_KEYS])
    path = f"{problem}/alternatives"
    assert [item["key"] for item in client.read_all(path, limit=2)] == sorted(AWKWARD_KEYS)
    assert list(by_key(client.evaluate(problem)["results"]["items"])) == sorted(AWKWARD_KEYS)
    for key in AWKWARD_KEYS:
        assert list(by_key(client.read_all(path, key=key))) == [key]
    assert client.read(path, key="nobody") == {"items": [], "total": 0, "next_cursor": None}


def test_values_read_back_to_the_bit(client):
    values = {"price": 0.1 + 0.2, "quality": -1e-300}
    problem = client.store_problem(alternatives=[{"key": "a", "values": values}])
    assert client.read_all(f"{problem}/alternatives")[0]["values"] == values


def test_a_key_is_unique_and_never_changes(client):
    path = client.store_problem() + "/alternatives"
    assert_refused(client.post(path, json={"key": " North"}), 409, '"North"', code="key_taken")
    assert_refused(client.patch(client.first(path), json={"key": "Mid"}), 422, pointer="/key")


def test_a_patch_merges_maps_by_key_and_null_removes(client):
    new = {
        "key": "Mid",
        "name": "Mid Ltd",
        "values": {"price": 1, "quality": 2},
        "notes": {"price": "Quote"},
        "attributes": {"country": "PT", "tier": "1"},
    }
    path = client.create(client.store_problem() + "/alternatives", new)
    changes = {
        "values": {"price": None},
        "notes": {"quality": "Audit"},
        "attributes": {"tier": None},
    }
    assert client.ok("PATCH", path, changes) == {
        "id": path.split("/")[-1],
        "key": "Mid",
        "name": "Mid Ltd",
        "values": {"price": None, "quality": 2},
        "notes": {"price": "Quote", "quality": "Audit"},
        "attributes": {"country": "PT"},
    }
    assert client.ok("PATCH", path, {"name": None})["name"] is None


def test_a_deleted_key_comes_back_empty_under_a_new_id(client):
    collection = client.store_problem() + "/alternatives"
    path = client.first(collection, key="North")
    client.ok("DELETE", path)
    assert client.read(collection)["total"] == len(client.read_all(collection)) == 3
    again = client.read(client.create(collection, {"key": "North"}))
    assert (again["name"], again["values"]) == (None, {"price": None, "quality": None})
    assert_refused(client.get(path), 404, code="alternative_not_found")


def test_a_merging_batch_patches_each_item(client):
    problem = client.store_problem()
    north = client.first(f"{problem}/alternatives", key="North")
    items = [
        {"key": "North", "values": {"price": 88}},
        SUPPLIERS[1],
        {"key": "East"},
        {"key": "Mid"},
    ]
    assert client.upsert(problem, items) == counts(created=1, updated=1, unchanged=2)
    assert client.read(north)["values"] == {"price": 88, "quality": 8}
    assert client.read(f"{problem}/alternatives")["total"] == 5


def test_a_replacing_batch_leaves_exactly_its_items(client):
    problem = client.store_problem()
    items = [{"key": "North", "values": {"price": 88}}, SUPPLIERS[1]]
    assert client.upsert(problem, items, mode="replace") == counts(
        updated=1, unchanged=1, deleted=2
    )
    north, south = client.read_all(f"{problem}/alternatives")
    assert (north["name"], north["values"]) == (None, {"price": 88, "quality": None})
    assert south["key"] == "South"


@pytest.mark.parametrize(
    ("item", "pointer"),
    [
        ({"key": "S0"}, "key"),
        ({"name": "No key"}, "key"),
        ({"key": "a", "values": {"price": "1"}}, "values/price"),
        ({"key": "a", "values": {"a/b": 1}}, "values/a~1b"),
        ({"key": "a", "notes": {"speed": "x"}}, "notes/speed"),
        ({"key": "a", "notes": {"price": 1}}, "notes/price"),
        ({"key": "a", "attributes": {"": "x"}}, "attributes/"),
        ({"key": "a", "attributes": {"b": "\0"}}, "attributes/b"),
        ({"key": "a", "attributes": None}, "attributes"),
    ],
)
def test_one_bad_item_refuses_the_whole_batch(client, stored_rows, item, pointer):
    problem = client.store_problem()
    before = stored_rows()
    batch = {"items": [{"key": "S0"}, item], "mode": "replace"}
    response = client.post(f"{problem}/alternatives/batch", json=batch)
    assert_refused(response, 422, pointer=f"/items/1/{pointer}")
    assert stored_rows() == before


def test_a_fault_found_late_in_a_batch_undoes_what_was_written(client, stored_rows):
    problem = client.store_problem()
    before = stored_rows()
    items = [{"key": f"S{number:05}"} for number in range(WRITE_CHUNK_ROWS + 1)]
    items[-1]["attributes"] = {str(number): "x" for number in range(201)}
    response = client.post(f"{problem}/alternatives/batch", json={"items": items})
    assert_refused(response, 422, "201 attributes")
    assert stored_rows() == before


def test_only_blocks_that_are_current_or_evaluated_are_kept(client, service):
    problem = client.store_problem(alternatives=SUPPLIERS[:1])
    client.evaluate(problem)
    for price in (91, 92, 93):
        client.upsert(problem, [{"key": "North", "values": {"price": price}}])
    with service.database.engine.connect() as connection:
        assert connection.scalar(select(func.count()).select_from(BlockRow)) == 2


def test_awkward_keys_survive_a_batch_large_enough_to_be_copied_in_bulk(client):
    keys = [
        f"{text}{index}" for text in ("a\tb", "a\nb", "\\N", "\\.", '"é🏭') for index in range(50)
    ]
    problem = client.store_problem(alternatives=[{"key": key} for key in keys])
    assert [item["key"] for item in client.read_all(f"{problem}/alternatives")] == sorted(keys)
    assert client.upsert(problem, [{"key": key} for key in keys])["unchanged"] == len(keys)


def test_the_longest_keys_fit_in_a_cursor(client):
    keys = ["\x01" * 200, "\x02" * 200, "🏭" * 200]
    problem = client.store_problem(alternatives=[{"key": key} for key in keys])
    assert [item["key"] for item in client.read_all(f"{problem}/alternatives", limit=1)] == keys


def test_changing_one_problem_leaves_another_s_alternatives_alone(client):
    changed, other = client.store_problem(), client.store_problem()
    before = client.read_all(f"{other}/alternatives")
    client.upsert(changed, [{"key": "North", "values": {"price": 1}}])
    assert client.read_all(f"{other}/alternatives") == before


def test_an_empty_text_is_kept_where_null_would_remove_it(client):
    path = client.first(client.store_problem() + "/alternatives")
    texts = {"notes": {"price": ""}, "attributes": {"tier": ""}}
    assert client.ok("PATCH", path, texts).items() >= texts.items()


def test_an_alternative_may_have_200_attributes_counting_those_it_has(client):
    path = client.first(client.store_problem() + "/alternatives")
    client.ok("PATCH", path, {"attributes": {str(number): "x" for number in range(200)}})
    response = client.patch(path, json={"attributes": {"new": "x"}})
    assert_refused(response, 422, "201 attributes", code="limit_exceeded")
    assert (
        len(client.ok("PATCH", path, {"attributes": {"new": "x", "0": None}})["attributes"]) == 200
    )


def test_replacing_criteria_again_and_again_never_widens_what_is_stored(client, service):
    problem = client.store_problem(levels=None)
    for key in "abc":
        criteria = [CRITERIA[0], {"key": key, "direction": "cost"}]
        client.ok("PATCH", f"{problem}?force=true", {"criteria": criteria})
        client.upsert(problem, [{"key": "North", "values": {key: 1}}])
    with service.database.engine.connect() as connection:
        assert connection.scalars(select(BlockRow.width)).all() == [2]
