"""Who is left out of a tender, and who is awarded it. Start at `decisions.py`."""
