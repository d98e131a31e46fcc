"""The mathematics: arrays in, frozen dataclasses out.

Start at `rules.py`, which builds a model, and `ranking.py`, which ranks by it. A ranking asks its
method (`methods/`) for a scale (`scale.py`), and scores on that scale in `kernel.py`.
`checks/` refuses what does not fit, and `groups/` turns a tree of weights into the kernel's.
`aggregates.py` forms values from observations.
`explaining/` shows how a score came about, `analysis/` tests how firm a ranking is, and
`weighting/` derives weights.

Throughout, `values` is the decision matrix: a row per alternative, a column per criterion, and NaN
where a value is missing. A *signed* value is multiplied by -1 for a cost, so that more is better.
Adding 0.0 to a result turns -0.0 into 0.0.
"""

# Snapshots record this. Raise it when any bit of a score, distance, weight or scale would differ,
# or any status, rank, reason or standing, and keep the old rules in releases.py.
ENGINE_VERSION = "1"
