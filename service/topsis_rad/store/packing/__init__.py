"""How alternatives and results lie in the tables. For the store alone. Start at `blocks.py`."""
