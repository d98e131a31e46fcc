"""Connections, tables and packed arrays. Nothing here knows a rule.

Operations read and write alternatives through `alternatives.py` and `alternative_writer.py`,
observations through `observations/`, and results through `formed_values.py` and `snapshots.py`.
They get matrices, tables and pages, and never see `packing/`.
"""
