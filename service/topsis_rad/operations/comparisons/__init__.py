"""What changed between evaluations. Start at `versions.py`."""
