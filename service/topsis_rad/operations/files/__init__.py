"""Files in and out. Start at `imports.py` or `exports.py`."""
