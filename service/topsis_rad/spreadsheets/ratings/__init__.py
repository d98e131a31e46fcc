"""Reads a committee's ratings from a file, and writes the workbook that an evaluator fills in.

Call `rating_source.open_ratings`, and pass the result with a `rating_table.Committee` to
`rating_reader.read_ratings`. Start at `rating_reader`, which picks the sheets. For each,
`rating_header_row` finds the header, and `rating_outline` what each column holds, by the words of
`rating_headers`. `rating_rows` says whose rating of what each row is, `mark_cells` reads the marks,
and `rating_names` matches names to what is stored.

A mark has four parts: its evaluator, supplier, criterion and period. Its column's header gives at
most one of them, and its row or an option gives the rest. That one rule covers every layout.

`workbook_writing` makes the workbook, with the `workbook_record` by which it is known again.
"""
