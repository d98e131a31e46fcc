"""Writes tables as files: `csv_writing` for CSV, and `xlsx_writing` for formatted workbooks.

`tables` and `notations` say what is shown, and `fitting` how it is fitted to a page.
"""
