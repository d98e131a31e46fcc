"""Benchmarks of speed and memory. Most figures are ratios to a baseline timed in the same run.

`subjects` holds what is measured, and `harness` the means to measure it. Start at `__main__`, which
lists the subjects.
"""
