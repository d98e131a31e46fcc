"""Run the benchmarks and print one table. PostgreSQL is included if TEST_DATABASE_URL is set."""

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.harness.figures import Figure
from benchmarks.harness.report import Report
from benchmarks.harness.server import start_server
from benchmarks.harness.workload import Workload
from benchmarks.subjects import (
    analysis,
    availability,
    checkpoints,
    committees,
    core,
    costly_files,
    deletions,
    engine,
    files,
    limits,
    mixed_load,
    order_line_limits,
    over_time,
    periods,
    routes,
    rules,
    small_requests,
)
from tests.support.databases import SERVER_URL
from topsis_rad.settings import Settings


@dataclass(frozen=True)
class Subject:
    """Something to measure, and what it needs.

    `measure` is given a fresh server with so many `workers`, or just the workload if that is 0.
    A subject that `has_own_size` runs once, whatever `--rows` says.
    """

    measure: Callable[[Any], Iterator[Figure]]
    workers: int = 1
    has_own_size: bool = False


SUBJECTS = {
    "engine": Subject(engine.measure, workers=0),
    "rules": Subject(rules.measure, workers=0),
    "core": Subject(core.measure),
    "over-time": Subject(over_time.measure),
    "files": Subject(files.measure),
    "periods": Subject(periods.measure, has_own_size=True),
    "overview": Subject(periods.measure_overview, has_own_size=True),
    "committees": Subject(committees.measure, has_own_size=True),
    "stability": Subject(analysis.measure_stability),
    "monte-carlo": Subject(analysis.measure_monte_carlo, workers=0, has_own_size=True),
    "checkpoints": Subject(checkpoints.measure, workers=0, has_own_size=True),
    "routes": Subject(routes.measure),
    "small-requests": Subject(small_requests.measure, has_own_size=True),
    "mixed-load": Subject(mixed_load.measure, Settings.workers, has_own_size=True),
    "availability": Subject(availability.measure, Settings.workers, has_own_size=True),
    "deletions": Subject(deletions.measure, has_own_size=True),
    "costly-files": Subject(costly_files.measure, Settings.workers, has_own_size=True),
    "line-limits": Subject(order_line_limits.measure, Settings.workers, has_own_size=True),
    "limits": Subject(limits.measure, Settings.workers, has_own_size=True),
}
# The limits take as long as all the rest, and say nothing of speed. They include the costly files.
_DEFAULT_SUBJECTS = [
    name for name in SUBJECTS if name not in ("limits", "line-limits", "costly-files")
]
DATABASES = {"SQLite": None, **({"PostgreSQL": SERVER_URL} if SERVER_URL else {})}


def run(subject: Subject, workload: Workload, databases: list[str]) -> Iterator[tuple[str, Figure]]:
    """Measure a subject on each database, and yield its figures with the database's name."""
    if not subject.workers:
        yield from (("", figure) for figure in subject.measure(workload))
        return
    for database in databases:
        with start_server(workload, DATABASES[database], subject.workers) as server:
            yield from ((database, figure) for figure in subject.measure(server))


def main() -> int:
    """Run the chosen subjects and print the report. Return 1 if any figure misses its must."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SUBJECTS, default=_DEFAULT_SUBJECTS)
    parser.add_argument("--databases", nargs="+", choices=DATABASES, default=list(DATABASES))
    parser.add_argument("--rows", nargs="+", type=int, default=[1_000, 10_000, 100_000])
    options = parser.parse_args()
    report = Report(sorted(options.rows))
    for subject in map(SUBJECTS.__getitem__, options.only):
        for rows in [None] if subject.has_own_size else sorted(options.rows):
            with tempfile.TemporaryDirectory() as folder:
                workload = Workload(rows or 0, Path(folder))
                for database, figure in run(subject, workload, options.databases):
                    report.add(database, rows, figure)
                    print(database, rows or "", figure.name, figure.cell(), file=sys.stderr)
    print(report)
    return 0 if report.meets_every_must else 1


sys.exit(main())
