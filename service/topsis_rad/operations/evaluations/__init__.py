"""Scoring a problem, and reading what is stored. Start at `evaluating.py`.

A snapshot is an evaluation as it is stored: its manifest, frozen inputs and results.
"""
