"""The mathematics: arrays in, frozen dataclasses out. Missing values come in as NaN.

Start at `rules.py`, which builds a model, and `ranking.py`, which ranks by it.
"""

# Snapshots record this. Raise it when any bit of a score, distance, weight or scale would differ,
# or any status, rank, reason or standing, and keep the old rules in releases.py.
ENGINE_VERSION = "1"
