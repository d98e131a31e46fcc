"""Decides what each column is for.

Start at `roles`, which makes each a key, name, criterion, attribute or ignored. `key_columns` picks
the key and the name beforehand, and `criterion_settings` gives the criteria their directions,
weights, levels, ranges and units afterwards, subject to `setting_checks`. `criterion_rules` adds
optional criteria and tie breakers, and `valid_ranges` holds the values to their range.
"""
