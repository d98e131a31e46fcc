import pytest

from tests.support.client import CRITERIA, LEVELS, assert_refused

PRICE, QUALITY = CRITERIA
SPEED = {"key": "speed", "direction": "benefit"}


@pytest.fixture
def problem(client):
    return client.store_problem()


@pytest.fixture
def profile(client, problem):
    return client.first(f"{problem}/profiles")


def test_each_change_raises_the_revision_and_levels_merge_by_key(client, profile):
    changes = {"levels": {"price": {"veto": 110, "desired": 80}}}
    for _ in range(2):
        changed = client.ok("PATCH", profile, changes)
    assert changed["revision"] == 2
    assert [level["veto"] for level in changed["levels"].values()] == [110, 5]


def test_a_profile_s_weights_overrule_the_problem_s_until_removed(client, problem, profile):
    client.ok("PATCH", profile, {"weights": {"price": 1, "quality": 3}})
    assert client.evaluate(problem)["weights"] == {"price": 0.25, "quality": 0.75}
    client.ok("PATCH", profile, {"weights": None})
    assert client.evaluate(problem)["weights"] == {"price": 0.6, "quality": 0.4}


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"levels": {"price": None}}, "/levels/price"),
        ({"levels": {"prise": None}}, "/levels/prise"),
        ({"levels": {"price": {"veto": 1, "desired": 2}}}, "/levels/price"),
        ({"weights": {"price": 1}}, "/weights/quality"),
        ({"standings": [{"name": "A", "min_score": 70}]}, "/standings/0/min_score"),
        ({"standings": [{"name": n, "min_score": 0.5} for n in "AB"]}, "/standings/1/min_score"),
        ({"standings": [{"name": "A", "min_score": s} for s in (0, 1)]}, "/standings/1/name"),
    ],
)
def test_a_change_that_breaks_the_profile_is_refused(client, profile, changes, pointer):
    before = client.read(profile)
    assert_refused(client.patch(profile, json={"name": "B", **changes}), 422, pointer=pointer)
    assert client.read(profile) == before


@pytest.mark.parametrize(
    ("criteria", "named", "mend"),
    [
        ([*CRITERIA, SPEED], "speed", {"speed": {"veto": 0, "desired": 1}}),
        ([PRICE], "quality", {"quality": None}),
        (
            [{**PRICE, "direction": "benefit"}, QUALITY],
            "price",
            {"price": {"veto": 0, "desired": 1}},
        ),
    ],
)
def test_an_outgrown_profile_names_what_to_mend(client, problem, profile, criteria, named, mend):
    client.ok("PATCH", f"{problem}?force=true", {"criteria": criteria})
    response = client.post(f"{problem}/evaluations", json={})
    assert_refused(response, 409, '"Standard"', f'"{named}"', code="profile_outgrown")
    assert_refused(client.post(f"{profile}/lock"), 409, code="profile_outgrown")
    client.ok("PATCH", profile, {"levels": mend})
    assert client.evaluate(problem)["version"] == 1


def test_profiles_are_paged_oldest_first(client, problem):
    for name in "BA":
        client.create(f"{problem}/profiles", {"name": name, "levels": LEVELS})
    listed = client.read_all(f"{problem}/profiles", limit=1)
    assert [profile["name"] for profile in listed] == ["Standard", "B", "A"]


def test_a_locked_profile_and_its_criteria_cannot_change(client, problem, profile):
    locked = client.ok("POST", f"{profile}/lock")
    for response in (
        client.patch(profile, json={"name": "B"}),
        client.delete(profile),
        client.patch(f"{problem}?force=true", json={"criteria": [PRICE]}),
        client.patch(problem, json={"criteria": [{**PRICE, "direction": "benefit"}, QUALITY]}),
        client.delete(problem),
    ):
        assert_refused(response, 409, '"Standard"', code="profile_locked")
    assert locked["locked_at"] is not None
    assert client.ok("POST", f"{profile}/lock") == client.read(profile) == locked


def test_a_locked_profile_ignores_later_criteria_and_weights(client, problem, profile):
    before = client.evaluate(problem)
    locked = client.ok("POST", f"{profile}/lock")
    client.ok("PATCH", problem, {"criteria": [SPEED, {**PRICE, "weight": 90}, QUALITY]})
    after = client.evaluate(problem)
    assert after["scale_id"] == before["scale_id"] == locked["locked_scale_id"]
    assert (after["results"], after["profile"]) == (before["results"], locked)


def test_a_lock_freezes_grades_before_any_bid_is_in(client):
    def regrade(grades):
        return client.patch(problem, json={"criteria": [PRICE, {**QUALITY, "grades": grades}]})

    problem = client.store_problem([PRICE, {**QUALITY, "grades": {"Good": 7}}], [])
    client.ok("POST", client.first(f"{problem}/profiles") + "/lock")
    for grades in ({"Good": 9}, None):
        assert_refused(regrade(grades), 409, '"Good"', '"Standard"', code="profile_locked")
    assert regrade({"Good": 7, "Fine": 7}).is_success


def test_a_change_that_also_reorders_a_map_gives_the_etag_of_what_is_stored(client):
    problem = client.store_problem(weights={"price": 1, "quality": 2})
    profile = client.first(f"{problem}/profiles")
    changed = client.patch(profile, json={"name": "New", "weights": {"quality": 2, "price": 1}})
    assert changed.headers["ETag"] == client.get(profile).headers["ETag"]


def test_a_lock_needs_the_current_tag_if_one_is_sent(client, profile):
    stale = client.get(profile).headers["ETag"]
    current = client.patch(profile, json={"weights": {"price": 1, "quality": 9}}).headers["ETag"]
    assert_refused(client.post(f"{profile}/lock", headers={"If-Match": stale}), 412)
    assert client.read(profile)["locked_at"] is None
    assert client.ok("POST", f"{profile}/lock", headers={"If-Match": current})["locked_at"]


def test_each_locked_profile_protects_its_own_criteria(client, problem, profile):
    client.ok("POST", f"{profile}/lock")
    client.ok("PATCH", problem, {"criteria": [*CRITERIA, SPEED]})
    levels = {**LEVELS, "speed": {"veto": 0, "desired": 1}}
    later = client.create(f"{problem}/profiles", {"name": "Later", "levels": levels})
    client.ok("POST", f"{later}/lock")
    response = client.patch(problem, json={"criteria": CRITERIA})
    assert_refused(response, 409, '"Later"', '"speed"', code="profile_locked")


def test_force_deletes_a_problem_with_a_locked_profile(client, problem, profile):
    client.ok("POST", f"{profile}/lock")
    client.ok("DELETE", f"{problem}?force=true")
    assert_refused(client.get(problem), 404)


def test_a_problem_neither_counts_another_s_profiles_nor_is_held_by_their_locks(client, profile):
    client.ok("POST", f"{profile}/lock")
    other = client.store_problem()
    assert client.read(f"{other}/profiles")["total"] == 1
    client.ok("PATCH", other, {"criteria": [{**PRICE, "direction": "benefit"}, QUALITY]})
    client.ok("DELETE", other)
