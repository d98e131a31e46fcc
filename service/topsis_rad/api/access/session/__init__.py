"""The caller's own name, role and workspace. It is all in `routes.py`."""
