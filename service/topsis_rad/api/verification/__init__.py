"""Checking that a stored evaluation is as it was made. Start at `routes.py`."""
