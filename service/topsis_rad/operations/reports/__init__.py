"""An evaluation as a report for people: a workbook in `xlsx_report`, and a page in `html/`.

Both show a `report` in the tables of `tables`, `committee_tables` and `rules`, with the digits that
`figures` chooses.
"""
