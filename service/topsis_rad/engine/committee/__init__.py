"""What several people's marks or levels make together. Start at `marks.py`."""
