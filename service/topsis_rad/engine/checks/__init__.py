"""Refusals of rules that do not fit together, and of values that do not fit the rules."""
