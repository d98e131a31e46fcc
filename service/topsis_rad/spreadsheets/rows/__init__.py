"""Decides which rows are suppliers, and makes one row for each supplier.

Start at `row_kinds`, which classifies the rows with the help of `range_rows` and `summaries`. Then
`filters` selects among them, `supplier_rows` gathers their keys and texts, `non_supplier_rows`
questions those that look like weights or statistics, and `aggregation` combines rows with the same
key. `supplier_count` stops the reading of a file that has too many.
"""
