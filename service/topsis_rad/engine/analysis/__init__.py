"""How a ranking responds when its weights, levels or alternatives change.

Start at the module of the question:

- `stability.py`: how far can each weight move before the leaders change places?
- `sweep.py`: who wins as one weight or level moves? `sweep_range.py` checks its range.
- `robustness/`: how often does each alternative lead under random weights and levels?
- `reversals.py`: which single removals reorder the others?

The first two find exact points, with `tradeoff.py`, `moving_weight/` and `moving_level/`. *Winners*
share rank 1, and *leaders* have the rank `top` or better.
"""
