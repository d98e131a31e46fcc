"""How an evaluation's scores came about, for the buyer. Start at `routes.py`."""
