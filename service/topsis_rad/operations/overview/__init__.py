"""Views across all the problems of a workspace. Start at `overview.py`."""
