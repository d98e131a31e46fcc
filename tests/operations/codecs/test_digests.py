"""The bytes behind each digest, written out from docs/verification.md.

People keep digests outside the service, so nothing that is expected here may ever change.
"""

from hashlib import sha256

import numpy as np
import pytest

from topsis_rad.operations.codecs.digests import alternative_digests, manifest_digest
from topsis_rad.store.alternatives import AlternativeTexts

# Neither criteria, alternatives, notes nor attributes are given in sorted order.
CRITERIA = [
    {"key": "quality", "direction": "benefit", "weight": 1},
    {"key": "coût", "direction": "cost", "weight": 0},
]
LEVELS = {"quality": {"veto": 5, "desired": 9}, "coût": {"veto": 120, "desired": 80}}
ALTERNATIVES = [
    {
        "key": "Ägir",
        "name": 'Ägir "&" Söhne',
        "values": {"quality": 8, "coût": 90.5},
        "notes": {"quality": "Audit\n2025", "coût": "€"},
        "attributes": {"tier": "1", "Zone": "a\\b\x1f"},
    },
    {"key": "gap", "values": {"quality": None, "coût": 0}},
    {"key": "Low", "values": {"quality": -2, "coût": 100}},
    {"key": "Mid", "values": {"quality": 6, "coût": 100}},
]

# By key, in code-point order: the canonical JSON, then the floats.
ALTERNATIVE_BYTES = {
    "Low": b'["Low",null,[],[],["co\xc3\xbbt","quality"]]'
    + bytes.fromhex("0000000000005940 00000000000000c0"),  # 100, -2
    "Mid": b'["Mid",null,[],[],["co\xc3\xbbt","quality"]]'
    + bytes.fromhex("0000000000005940 0000000000001840"),  # 100, 6
    "gap": b'["gap",null,[],[],["co\xc3\xbbt"]]' + bytes.fromhex("0000000000000000"),  # 0
    "Ägir": b'["\xc3\x84gir","\xc3\x84gir \\"&\\" S\xc3\xb6hne",'
    b'[["co\xc3\xbbt","\xe2\x82\xac"],["quality","Audit\\n2025"]],'
    b'[["Zone","a\\\\b\\u001f"],["tier","1"]],'
    b'["co\xc3\xbbt","quality"]]' + bytes.fromhex("0000000000a05640 0000000000002040"),  # 90.5, 8
}


@pytest.fixture
def evaluation(client):
    return client.evaluate(client.store_problem(CRITERIA, ALTERNATIVES, LEVELS))


@pytest.mark.parametrize("alternative", ALTERNATIVES, ids=lambda alternative: alternative["key"])
def test_an_alternative_is_its_sorted_texts_then_the_values_that_it_has(alternative):
    key, values = alternative["key"], alternative["values"]
    notes, attributes = alternative.get("notes", {}), alternative.get("attributes", {})
    texts = AlternativeTexts(key, alternative.get("name"), notes, attributes)
    digests = alternative_digests([texts], list(values), np.array([list(values.values())], float))
    assert digests == [sha256(ALTERNATIVE_BYTES[key]).digest()]


def test_the_inputs_are_the_alternatives_raw_digests_by_key(evaluation):
    joined = b"".join(sha256(content).digest() for content in ALTERNATIVE_BYTES.values())
    assert evaluation["inputs_digest"] == sha256(joined).hexdigest()


def test_the_results_are_29_bytes_each_by_key(evaluation):
    # Status, rank, score, distance to the ideal, distance to the anti-ideal.
    content = bytes.fromhex(
        "01 00000000 0000000000000000 0000000000000000 0000000000000000"  # Low: vetoed
        "00 02000000 000000000000d03f 000000000000e83f 000000000000d03f"  # Mid: 0.25, 0.75, 0.25
        "02 00000000 0000000000000000 0000000000000000 0000000000000000"  # gap: incomplete
        "00 01000000 000000000000e83f 000000000000d03f 000000000000e83f"  # Ägir: 0.75, 0.25, 0.75
    )
    assert evaluation["results_digest"] == sha256(content).hexdigest()


def test_a_manifest_is_its_canonical_json():
    manifest = {
        "version": 2,
        # U+FF5E comes before U+1F69A by code point, and after it by UTF-16 code unit.
        "weights": {"\uff5e": 0.000001, "\U0001f69a": 1.5e-7, "a": 1.0},
        "scale": [{"worst": 120.0, "best": 1e21, "divisor": 1e20}],
        "label": 'Été\t"Q1"/\x1f',
        "restates": None,
    }
    content = (
        b'{"label":"\xc3\x89t\xc3\xa9\\t\\"Q1\\"/\\u001f","restates":null,'
        b'"scale":[{"best":1e+21,"divisor":100000000000000000000,"worst":120}],"version":2,'
        b'"weights":{"a":1,"\xf0\x9f\x9a\x9a":1.5e-7,"\xef\xbd\x9e":0.000001}}'
    )
    assert manifest_digest(manifest) == sha256(content).hexdigest()


@pytest.mark.parametrize(
    ("method", "scale_id"),
    [
        ("topsis_rad", "54996e57f7ea9b3886697f22b4754f1f"),
        ("topsis_fixed", "e11a963782d05397efd750e74c57cc79"),
        ("topsis", "6c2cd72e6c48d922bee34695428a42f2"),
    ],
)
def test_a_scale_keeps_the_id_that_it_was_released_with(client, method, scale_id):
    quality, cost = CRITERIA
    request = {
        "method": method,
        "criteria": [{**quality, "weight": 2}, {**cost, "weight": 1}],
        "profile": {"levels": {**LEVELS, "quality": {**LEVELS["quality"], "if_missing": 6}}},
        "alternatives": [
            {"key": "a", "values": {"quality": 6, "coût": 90}},
            {"key": "b", "values": {"quality": 8, "coût": 120}},
        ],
    }
    assert client.ok("POST", "/v1/rankings", request)["scale_id"] == scale_id
