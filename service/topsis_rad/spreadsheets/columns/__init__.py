"""Decides what each column is for.

Start at `roles`, which makes each a key, name, criterion, attribute or ignored. `key_columns` picks
the key and the name beforehand, and `criterion_settings` gives the criteria their directions,
weights, levels and units afterwards.
"""
