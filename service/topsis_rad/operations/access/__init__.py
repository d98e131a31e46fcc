"""Who may do what, and the record of what they did. Start at `callers.py`."""
