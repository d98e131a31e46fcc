"""Ratings from a file, and the workbook that an evaluator fills in. Start at `imports.py`."""
