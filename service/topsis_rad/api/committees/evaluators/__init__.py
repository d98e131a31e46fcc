"""The people who mark."""
