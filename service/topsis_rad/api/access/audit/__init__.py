"""The audit trail: who changed what, and when. Start at `routes.py`."""
