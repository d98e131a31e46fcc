"""Reads dated order lines, such as an ERP exports, into arrays with a line a row.

Call `line_source.open_lines`, and pass the result to `line_reader.read_lines`, which returns a
`line_table.LineTable`. Start at `line_reader`, which calls the steps in order: `line_outline` finds
the columns of dates, suppliers, references and quantities, `line_rows` tells lines from other
rows, `line_alignment` checks that their cells line up, `line_roles` gives the other columns their
roles, `line_dates`, `line_texts` and `line_references` read their cells, and `line_aggregates` says
how they combine.

A file may have 600,000 lines, so no step works in Python on each row or cell: see `CodedCells`.
"""
