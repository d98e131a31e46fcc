"""What operators watch: the probes in `routes.py`, and logs and metrics in `monitoring.py`."""
