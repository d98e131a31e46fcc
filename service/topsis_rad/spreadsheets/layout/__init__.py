"""Finds where the table is in a grid, and checks that its cells line up with its header.

Start at `header_row`, which finds the header. `headers` reads its texts and looks columns up by
them, `setting_rows` tells rows of settings from a header, and `misaligned_cells` catches a
separator too many or too few.
"""
