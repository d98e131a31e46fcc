"""Evaluators, and what their marks come to. Start at `marking.py`; `ratings/` stores marks."""
