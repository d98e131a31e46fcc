"""Comparing two evaluations, and in `history` one alternative over many. Start at `routes.py`."""
