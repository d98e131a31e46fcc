"""Rank suppliers and keep their scores comparable over time. These modules are internal.

`api` and `cli` call `operations`, which calls `store`, `spreadsheets` and `engine`. Start at
`app.py` for the routes, or at `engine` for the arithmetic.
"""

__version__ = "1.0.0"
