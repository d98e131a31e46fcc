"""Monte Carlo over weights and levels: how often each alternative takes each leading rank.

Start at `simulation.py`.
"""
