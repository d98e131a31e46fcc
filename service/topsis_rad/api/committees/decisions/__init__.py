"""The award."""
