"""Holds a long table by column, with each distinct cell once and a code for each row.

Start at `cells`, which has the types. `coding` makes them of rows, and `splitting` straight from
the bytes of a text file, which is several times faster.
"""
