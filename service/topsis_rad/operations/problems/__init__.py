"""A problem and what it holds: criteria, alternatives and profiles. Start at `problems.py`."""
