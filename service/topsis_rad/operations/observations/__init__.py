"""The dated lines, such as deliveries, that values are formed from. Start at `batches.py`."""
