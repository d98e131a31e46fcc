"""Runs the command line as `python -m topsis_rad`."""

from topsis_rad.cli import main

main(prog_name="topsis-rad")
