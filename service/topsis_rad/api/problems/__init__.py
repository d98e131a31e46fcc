"""Decision problems, with their `alternatives` and `profiles`. Start at `routes.py`."""
