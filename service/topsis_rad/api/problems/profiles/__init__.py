"""A problem's profiles: the buyer's veto and desired levels. Start at `routes.py`."""
