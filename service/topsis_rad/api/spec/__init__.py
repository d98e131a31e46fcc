"""The OpenAPI document. Start at `document.py`."""
