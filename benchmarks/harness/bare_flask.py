"""The baseline for small requests: a Flask route around pymcdm, served as topsis-rad serves."""

from itertools import compress

import numpy as np
from flask import Flask, request
from pymcdm.methods import TOPSIS

app = Flask(__name__)


@app.post("/v1/rankings")
def rank() -> dict[str, object]:
    """Drop the vetoed, cap the rest at the desired levels, and rank them with pymcdm's TOPSIS."""
    body = request.get_json()
    criteria, alternatives = body["criteria"], body["alternatives"]
    keys = [criterion["key"] for criterion in criteria]
    matrix = np.array([[item["values"][key] for key in keys] for item in alternatives])
    weights = np.array([criterion["weight"] for criterion in criteria])
    types = np.array([-1 if criterion["direction"] == "cost" else 1 for criterion in criteria])
    levels = body["profile"]["levels"]
    veto, desired = np.array([(levels[key]["veto"], levels[key]["desired"]) for key in keys]).T
    passes = (types * matrix >= types * veto).all(axis=1)
    capped = types * np.minimum(types * matrix[passes], types * desired)
    topsis = TOPSIS()
    scores = topsis(capped, weights / weights.sum(), types)
    ranked = compress(alternatives, passes)
    rows = zip(ranked, scores.tolist(), topsis.rank(scores).tolist(), strict=True)
    items = [{"key": item["key"], "score": score, "rank": place} for item, score, place in rows]
    return {"items": items}
