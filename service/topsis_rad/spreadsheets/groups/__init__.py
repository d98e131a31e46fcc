"""Reads the groups of criteria, and settles their weights.

`bands` finds the rows that name groups, and the criteria under each name. Then start at `grouping`.
It builds the `tree` from their `headings` and the `group_choices` of the options, adds the
`group_numbers` that are stated, has `weighing` settle the rest, and ends with `group_warnings`.
"""
