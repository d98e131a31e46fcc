"""What operators watch: the probes in `routes.py`, the log in `monitoring.py`, and `metrics.py`."""
