"""Serves the browser workbench, whose files are in `topsis_rad/workbench`. See `routes.py`."""
