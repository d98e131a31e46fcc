"""What users can do, in a package for each subject. Each works in its caller's transaction.

Start at `scope.py`, which operations take as their first argument, and then at `problems`.
"""
