"""One result of a benchmark, with its targets."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """A named result. `measured` is only shown; `ratio`, in its `unit`, is held to the targets.

    A run fails if a figure misses its `must`. A missed `aim` is only marked.
    """

    name: str
    measured: str
    ratio: float | None = None
    unit: str = ""
    must: float | None = None
    aim: float | None = None
    higher_is_better: bool = False

    def meets(self, target: float | None) -> bool:
        if target is None or self.ratio is None:
            return True
        return self.ratio >= target if self.higher_is_better else self.ratio <= target

    def cell(self) -> str:
        """Format the figure for the report, such as "0.31 ✓✗ (12.0 ms)"."""
        if self.ratio is None:
            return self.measured
        ratio = f"{self.ratio:,.{2 if self.ratio < 10 else 1 if self.ratio < 100 else 0}f}"
        targets = [target for target in (self.must, self.aim) if target is not None]
        marks = "".join("✓" if self.meets(target) else "✗" for target in targets)
        return " ".join(filter(None, [ratio, marks, self.measured and f"({self.measured})"]))


def milliseconds(seconds: float) -> str:
    """Format a duration, such as "12.0 ms"."""
    return f"{seconds * 1000:,.{1 if seconds < 0.1 else 0}f} ms"
