"""Turns a file's bytes into a grid of cells. Start at `grid`, which defines the result.

`detection` tells the format. Text goes through `decoding` and then `delimited`. An XLSX file goes
through `workbook`, which uses `sheet_xml` for the cells and `cell_formats` for their number
formats.
"""
