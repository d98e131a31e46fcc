"""Sample problems for a first look. Start at `loading.py`."""
