"""Weights from judgements or from the data. Each set sums to 1.

Start at `roc.py`, the simplest. It, `ahp.py` and `bwm.py` take a buyer's judgements, and
`from_data.py` takes the decision matrix.
"""
