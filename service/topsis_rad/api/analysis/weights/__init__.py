"""Weights from a buyer's judgements, by ROC, AHP or BWM. Start at `routes.py`."""
