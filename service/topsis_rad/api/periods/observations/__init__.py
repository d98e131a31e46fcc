"""Dated observations: today's, and those behind an evaluation."""
