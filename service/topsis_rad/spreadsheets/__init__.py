"""Reads suppliers from CSV files and workbooks, and writes both formats.

To read a file, call `source.open_source` with the user's `options`, and pass the result to
`reader.read_table`, which returns a `table.Table`. Start at `reader`, which calls the steps in
order. For dated order lines, start at `lines` instead.

- `formats` turns bytes into a grid of cells, within bounds on what they expand to.
- `coded` holds the cells of a long file by column.
- `layout` finds the header, and cells that are in the wrong column.
- `outline` gathers what the first rows settle.
- `rows` tells suppliers from totals and notes, and counts, filters and aggregates them.
- `columns` gives each column its role, and each criterion its settings.
- `groups` reads the groups of criteria, and settles their weights.
- `numbers` turns cells into values.
- `dates` turns cells into dates.
- `criteria_reader` reads the criteria's values, settings and groups.
- `lines` reads order lines, a line a row, with the same steps.
- `ratings` reads a committee's marks, and writes the workbook that an evaluator fills in.
- `writing` makes CSV files and workbooks, and is independent of the reader.

Where a file is ambiguous, the reader reports the place and the cause (see `findings`). A message
names the option that settles the doubt in backticks, as `name=value`. A `row` is a row number as
the user sees it, from 1, and a column index counts from 0.
"""
