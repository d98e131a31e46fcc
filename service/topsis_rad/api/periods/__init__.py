"""Periods, their observations, and withdrawals."""
