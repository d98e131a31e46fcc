"""Evaluations as CSV files, XLSX reports and audit bundles. Start at `routes.py`."""
