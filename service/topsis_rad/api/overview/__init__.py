"""The overview and the scorecard, which span a workspace's problems. Start at `routes.py`."""
