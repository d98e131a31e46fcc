"""Weights from judgements by ROC, AHP and BWM, and the published examples of every method."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.cases import load_cases, store_case
from tests.support.client import Client, assert_refused
from tests.support.servers import environment, serving

CASES = load_cases("weights")
BWM = CASES["bwm-rezaei-2016-ex1"]["request"]


def weigh(client, method, **request):
    return client.ok("POST", f"/v1/weights/{method}", request)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_published_weights_are_reproduced_and_fit_a_profile(client, case):
    if case["method"] in ("entropy", "critic"):
        problem, _ = store_case(client, case)
        answer = client.read(f"{problem}/suggested-weights", method=case["method"])
    else:
        answer = weigh(client, case["method"], **case["request"])
    for name, expected in case["expected"].items():
        assert answer[name] == pytest.approx(expected, abs=case["tolerance"])

    weights = answer["weights"]
    criteria = [{"key": key, "direction": "benefit"} for key in weights]
    levels = {key: {"veto": 0, "desired": 1} for key in weights}
    problem = client.store_problem(criteria, [], levels, weights=weights)
    assert client.evaluate(problem)["weights"] == pytest.approx(weights, abs=1e-12)


def test_tied_criteria_share_the_weights_of_their_places(client):
    weights = weigh(client, "roc", order=["a", "b", "c"], ties=[["c", "b"]])["weights"]
    assert weights == pytest.approx({"a": 11 / 18, "b": 7 / 36, "c": 7 / 36})


@pytest.mark.parametrize(
    ("method", "request_"),
    [
        ("roc", {"order": ["a"]}),
        ("ahp", {"criteria": ["a"], "comparisons": [[1]]}),
        (
            "bwm",
            {"best": "a", "worst": "a", "best_to_others": {"a": 1}, "others_to_worst": {"a": 1}},
        ),
    ],
)
def test_a_single_criterion_has_all_the_weight(client, method, request_):
    assert weigh(client, method, **request_)["weights"] == {"a": 1}


def test_consistent_comparisons_may_have_rounded_reciprocals(client):
    comparisons = [[1, 2, 8], [0.5, 1, 4], [0.13, 0.25, 1]]
    answer = weigh(client, "ahp", criteria=["a", "b", "c"], comparisons=comparisons)
    assert answer["weights"] == pytest.approx({"a": 8 / 13, "b": 4 / 13, "c": 1 / 13})
    assert (answer["consistency_ratio"], answer["most_inconsistent"]) == (0, None)
    assert answer["warnings"] == []


def test_a_judgement_entered_backwards_is_named(client):
    true = [8, 4, 2, 1, 1]
    comparisons = [[one / other for other in true] for one in true]
    comparisons[1][3], comparisons[3][1] = 1 / 4, 4
    answer = weigh(client, "ahp", criteria=list("abcde"), comparisons=comparisons)
    assert answer["consistency_ratio"] > 0.1
    worst, (warning,) = answer["most_inconsistent"], answer["warnings"]
    assert (worst["criterion"], worst["over"], worst["given"]) == ("d", "b", 4)
    assert worst["implied"] == pytest.approx(answer["weights"]["d"] / answer["weights"]["b"])
    assert warning["code"] == "inconsistent_judgements"
    assert '"d" over "b"' in warning["detail"]


def test_a_rating_beyond_that_of_best_over_worst_gives_a_warning(client):
    answer = weigh(client, "bwm", **{**BWM, "best_to_others": {**BWM["best_to_others"], "C3": 9}})
    assert [warning["criterion"] for warning in answer["warnings"]] == ["C3"]
    assert answer["xi"] > 0


def test_the_solver_serves_threads_at_once(client):
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: weigh(client, "bwm", **BWM), range(12)))
    assert answers == [weigh(client, "bwm", **BWM)] * 12


def ahp(*comparisons, criteria=("a", "b")):
    return "ahp", {"criteria": criteria, "comparisons": comparisons}


def bwm(field, **ratings):
    return "bwm", {**BWM, field: {**BWM[field], **ratings}}


@pytest.mark.parametrize(
    ("method", "request_", "pointer", "cure"),
    [
        ("roc", {"order": []}, "/order", "at least 1"),
        ("roc", {"order": ["a", " a"]}, "/order/1", "List it once"),
        ("roc", {"order": ["a"], "ties": [["a", "z"]]}, "/ties/0/1", "Add it to order"),
        ("roc", {"order": ["a"], "ties": [["a", "a"]]}, "/ties/0/1", "once"),
        ("roc", {"order": ["a", "b", "c"], "ties": [["a", "c"]]}, "/ties/0", "next to each other"),
        (*ahp([1, 3], [3, 1]), "/comparisons/1/0", "must be its reciprocal, 0.3333"),
        (*ahp([1, 9], [0.125, 1]), "/comparisons/1/0", "must be its reciprocal"),
        (*ahp([2, 1], [1, 1]), "/comparisons/0/0", "Set it to 1"),
        (*ahp([1, 0], [1e300, 1]), "/comparisons/0/1", "1/9 to 9"),
        (*ahp([1, -2], [-0.5, 1]), "/comparisons/0/1", "1/9 to 9"),
        (*ahp([1, 2]), "/comparisons", "Give it 2"),
        (*ahp([1, 2], [1]), "/comparisons/1", "Give it 2"),
        (*ahp([1, 1], [1, 1], criteria=["a", "a"]), "/criteria/1", "List it once"),
        (*bwm("best_to_others", C2=2), "/best_to_others/C2", "Set that to 1"),
        (*bwm("others_to_worst", C5=2), "/others_to_worst/C5", "Set that to 1"),
        (*bwm("others_to_worst", C2=7), "/others_to_worst/C2", "make them equal"),
        (*bwm("others_to_worst", C9=2), "/best_to_others/C9", "must rate every criterion"),
        (*bwm("others_to_worst", C1=0.5), "/others_to_worst/C1", "from 1 to 1000"),
        ("bwm", {**BWM, "best": "C9"}, "/best_to_others/C9", "must rate every criterion"),
        ("bwm", {**BWM, "worst": "C2"}, "/worst", "Name two criteria"),
    ],
)
def test_unusable_judgements_are_refused_with_a_cure(client, method, request_, pointer, cure):
    assert_refused(client.post(f"/v1/weights/{method}", json=request_), 422, cure, pointer=pointer)


@pytest.mark.parametrize("case", ["roc-4", "ahp-saaty-2008-drinks", "bwm-rezaei-2016-ex1"])
def test_more_criteria_than_a_problem_may_have_are_refused(client_with, case):
    path, request = f"/v1/weights/{CASES[case]['method']}", CASES[case]["request"]
    assert_refused(client_with(max_criteria=3).post(path, json=request), 422, code="limit_exceeded")


def test_the_solver_prints_nothing_into_the_log(database_url):
    # A worker of its own, since a banner comes only at the solver's first use.
    with (
        serving(environment(database_url), "--workers", "1") as server,
        Client(server.url) as client,
    ):
        weigh(client, "bwm", **BWM)
        assert [line for line in server.log.splitlines() if not line.startswith("{")] == []
