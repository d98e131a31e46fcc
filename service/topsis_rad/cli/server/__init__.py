"""What `serve` changes in gunicorn, so that no client can stall it. Start at `worker.py`."""
