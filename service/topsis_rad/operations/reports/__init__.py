"""An evaluation as a report for people: a workbook in `xlsx_report`, and a page in `html/`.

Both show the tables of `tables`, `rules` and `facts`, with the digits that `figures` chooses.
"""
