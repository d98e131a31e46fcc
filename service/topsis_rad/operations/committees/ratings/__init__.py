"""Ratings as evaluators give them, and as they are listed. Start at `batches.py`."""
