"""Writes tables as files: `csv_writing` for CSV, and `xlsx_writing` for formatted workbooks."""
