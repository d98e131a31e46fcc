"""CSV files and workbooks, read (`open_source`, then `read_table`) and written.

A file reads as its author meant it, or the reader says where and why it cannot tell. Messages name
the option that settles a doubt in backticks, as `name=value`.
"""
