"""One veto or desired level, moving between its neighbours. Start at `level_sweep.py`."""
