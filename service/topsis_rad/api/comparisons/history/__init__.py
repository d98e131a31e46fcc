"""One alternative's results across evaluations. Start at `routes.py`."""
