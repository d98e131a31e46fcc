"""Weights and levels suggested from a problem's current data. Start at `routes.py`."""
