"""A ranking in one call, with nothing stored. Start at `routes.py`."""
