"""The report: a Markdown table with a line for each figure and database, and a column a size."""

from collections import defaultdict

from benchmarks.harness.figures import Figure

_LEGEND = "✓ meets a target and ✗ misses it: first the must, then the aim."


class Report:
    """Collects a run's figures. `str()` gives the table."""

    def __init__(self, sizes: list[int]) -> None:
        self._sizes = [*sizes, None]
        self._lines: dict[tuple[str, str], dict[int | None, Figure]] = defaultdict(dict)

    def add(self, database: str, rows: int | None, figure: Figure) -> None:
        """Add a figure. `rows` is None for a figure that has a size of its own."""
        self._lines[figure.name, database][rows] = figure

    @property
    def meets_every_must(self) -> bool:
        figures = (figure for line in self._lines.values() for figure in line.values())
        return all(figure.meets(figure.must) for figure in figures)

    def __str__(self) -> str:
        sizes = [f"{rows:,}" if rows else "Own size" for rows in self._sizes]
        head = ["Figure", "Database", "Unit", *sizes, "Must", "Aim"]
        lines = [head, ["---"] * len(head)]
        for (name, database), figures in self._lines.items():
            cells = [figures[rows].cell() if rows in figures else "" for rows in self._sizes]
            # Often only one size has targets, and the line shows those.
            judged = max(figures.values(), key=_target_priority)
            sign = "≥" if judged.higher_is_better else "≤"
            targets = [
                f"{sign} {target:,g}" if target else "" for target in (judged.must, judged.aim)
            ]
            lines.append([name, database, judged.unit, *cells, *targets])
        return "\n".join([*(f"| {' | '.join(line)} |" for line in lines), "", _LEGEND])


def _target_priority(figure: Figure) -> tuple[bool, bool, str]:
    return bool(figure.must), bool(figure.aim), figure.unit
