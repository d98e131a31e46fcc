"""What a period's evaluation or a correction scores. Start at `observed.py`."""
