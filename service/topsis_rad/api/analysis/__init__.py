"""The routes that analyse an evaluation: what-if, sweep, stability, robustness and reversals.

Start at `routes.py`. `requests.py` holds what they take and `schemas.py` what they return.
`suggestions/` and `weights/` help to choose weights and levels.
"""
