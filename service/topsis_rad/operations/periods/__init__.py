"""Evaluations in time: which is in force, what it read, and what is due. Start at `timeline.py`."""
