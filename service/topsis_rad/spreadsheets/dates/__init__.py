"""Turns cells into dates, whether they are written as 2026-03-31, 31/03/26 or March 31, 2026.

Start at `spellings`, which parses one cell in each order of day, month and year, with the help of
`month_names`. `date_columns` parses a whole column, and settles its order.
"""
