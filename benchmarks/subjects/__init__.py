"""What is measured. Each `measure` function yields figures, and `--only` chooses among them.

Start at `files`, the shortest. A new subject also needs an entry in `SUBJECTS`, in `__main__`.
"""
