"""Scoring, and the snapshots that it leaves. Start at `evaluating.py`."""
