"""Connections, tables and packed arrays. Nothing here knows a rule.

Operations read and write alternatives through `alternatives.py` and `alternative_writer.py`, and
results through `snapshots.py`. They get matrices and pages, and never see `packing/`.
"""
