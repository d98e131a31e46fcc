"""Debriefs: what may be sent to a bidder about its result. Start at `routes.py`."""
