"""One criterion's or group's weight, moving among its siblings. Start at `contest.py`."""
