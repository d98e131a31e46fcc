"""Dated observations, in immutable chunks. Start at `table.py`, the form that they pass in.

A *partition* is one month of one row group, and has as many chunks as its observations need. A
change writes new chunks at the problem's next *revision*, and keeps those that a snapshot may have
read. `reader.py` and `writer.py` are the doors; only they know `packing/observation_chunks.py`.
"""
