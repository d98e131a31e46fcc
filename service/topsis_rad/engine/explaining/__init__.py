"""How a score came about, what would raise it, and why scales differ. Start at `workings.py`."""
