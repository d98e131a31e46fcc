"""Analyses of an evaluation, and help with choosing weights and levels. None stores anything.

Start at `frozen_inputs.py`, which loads a snapshot for `what_if.py`, `sweeps.py`, `stability.py`,
`robustness.py` and `reversals.py`. Each checks its work against the limit, calls the engine and
names the rows. `suggestions.py` reads a problem's current data, and `weighting.py` reads none.
"""
