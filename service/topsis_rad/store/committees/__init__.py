"""Evaluators' marks as they are stored. Start at `scoresheets.py`."""
