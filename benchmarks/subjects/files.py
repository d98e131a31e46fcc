"""Importing a CSV file as a new problem."""

from collections.abc import Iterator

from benchmarks.harness.figures import Figure
from benchmarks.harness.server import ServerUnderTest
from benchmarks.harness.timing import timer


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    workload = server.workload
    content = workload.csv_file.read_bytes()

    def send() -> None:
        made = server.send("POST", "/v1/imports", content).json()
        if (made["created"], len(made["problem"]["criteria"])) != (workload.rows, workload.columns):
            raise RuntimeError(f"The import misread the file: {made['warnings']}")

    targets = (10,) if workload.rows == 100_000 else ()
    yield workload.against_script("CSV import", timer(send), *targets)
