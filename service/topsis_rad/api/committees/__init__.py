"""Evaluators, their ratings, what the committee agrees, and its decisions."""
