"""Checking that a snapshot is as it was stored. Start at `snapshot_checks.py`."""
