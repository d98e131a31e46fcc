"""Turns cells into numbers, whether they are written as 1,234.50, 1.234,50 € or Yes.

Start at `numerals`, which parses one cell with both decimal marks. `number_columns` parses a whole
column, through `digit_patterns` if it is long, and `grading` replaces words with their numbers.
`values` then chooses the decimal mark and the unit, and reports the cells that do not fit.
"""
