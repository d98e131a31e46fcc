"""Criteria in groups that keep their weight. Start at `tree.py`."""
