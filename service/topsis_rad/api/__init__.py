"""The HTTP API: a package for each resource, with its `routes.py` and `schemas.py`.

Start at `problems/routes.py` for a typical resource, and at `plumbing` for what they share.
"""
