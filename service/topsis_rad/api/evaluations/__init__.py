"""Stored rankings, with their `explanations` and `debriefs`. Start at `routes.py`."""
