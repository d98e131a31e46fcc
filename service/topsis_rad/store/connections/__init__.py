"""Connections to SQLite and PostgreSQL. Start at `database.py`."""
