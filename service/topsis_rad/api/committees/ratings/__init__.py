"""Marks and moderations."""
