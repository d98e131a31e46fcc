"""A problem's alternatives: its suppliers or bids. Start at `routes.py`."""
