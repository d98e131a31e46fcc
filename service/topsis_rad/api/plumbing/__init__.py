"""What all routes share: access, parsing, transactions and errors. Start at `blueprint.py`."""
