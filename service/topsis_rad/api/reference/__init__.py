"""The API reference at /docs and /openapi.json. Start at `routes.py`."""
