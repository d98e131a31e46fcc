"""Lays out a ranking as a CSV file, or as an XLSX report for a committee."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import starmap

from topsis_rad.engine.model import Criterion
from topsis_rad.engine.reasons import Veto
from topsis_rad.operations.codecs.bundle_contents import FrozenAlternative
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.files.snapshot_rows import SnapshotRows
from topsis_rad.spreadsheets.writing.csv_writing import Value, write_csv
from topsis_rad.spreadsheets.writing.xlsx_writing import (
    AMOUNT,
    BarChart,
    Flagged,
    Heading,
    Sheet,
    write_workbook,
)
from topsis_rad.text import number

_RESULT_FIELDS = ("rank", "key", "name", "status", "score", "standing")
_PLAIN = "General"


def reasons_of(result: Result) -> str:
    """A result's vetoes, missing values and stand-ins, as one line of text."""
    parts = [f"{veto.criterion}: {_describe_veto(veto)}" for veto in result.vetoes]
    parts += [f"{criterion}: missing" for criterion in result.missing]
    parts += [f"{criterion}: missing, so its stand-in was used" for criterion in result.imputed]
    return "; ".join(parts)


def results_csv(
    results: Iterable[tuple[Result, Mapping[str, float | None]]],
    criteria: Sequence[str],
    delimiter: str = ",",
    decimal: str = ".",
) -> bytes:
    """A row for each result, followed by the values behind it."""
    fields = [*_RESULT_FIELDS, "reasons"]

    def rows() -> Iterator[Sequence[Value]]:
        yield [*fields, *(f"{key} (value)" if key in fields else key for key in criteria)]
        for result, values in results:
            outcome = (getattr(result, field) for field in _RESULT_FIELDS)
            yield [*outcome, reasons_of(result), *map(values.get, criteria)]

    return write_csv(rows(), delimiter, decimal)


def report_workbook(problem_name: str, contents: SnapshotRows) -> bytes:
    """Write an evaluation's XLSX report."""
    report = _Report(problem_name, contents)
    sheets = [report.ranking(), report.vetoes(), report.inputs(), report.criteria()]
    if contents.has_notes:
        sheets.append(report.notes())
    footer = f"Digest {report.digest}"
    return write_workbook([*sheets, report.method()], report.manifest.created_at, footer)


def _describe_veto(veto: Veto, grades: Mapping[str, float] | None = None) -> str:
    def shown(value: float) -> str:
        labels = [label for label, grade in (grades or {}).items() if grade == value]
        return f"{number(value)} ({labels[0]})" if len(labels) == 1 else number(value)

    relation = "above" if veto.value > veto.veto else "below"
    return f"{shown(veto.value)} is {relation} the veto level of {shown(veto.veto)}"


def _title(criterion: Criterion) -> str:
    return (criterion.name or criterion.key) + (f" ({criterion.unit})" if criterion.unit else "")


class _Report:
    """Builds the report's sheets. Each public method returns one."""

    def __init__(self, problem_name: str, contents: SnapshotRows) -> None:
        self.name, self.contents, self.has_names = problem_name, contents, contents.has_names
        self.manifest, self.digest = contents.snapshot.manifest, contents.snapshot.row.digest
        self.scoring_method = contents.snapshot.model.method
        self.titles = {each.key: _title(each) for each in self.manifest.criteria}
        self.grades = {each.key: each.grades or {} for each in self.manifest.criteria}
        self.supplier_headings = [Heading("Supplier"), *[Heading("Key")] * self.has_names]

    def ranking(self) -> Sheet:
        counts, has_standings = self.manifest.counts, bool(self.manifest.standings)
        headings = [
            Heading("Rank", "0"),
            *self.supplier_headings,
            Heading("Score", "0.0000"),
            Heading("Status"),
        ]
        headings += [Heading("Standing")] * has_standings
        rows = (
            [result.rank, *self._supplier_cells(result), result.score, self._status(result)]
            + [result.standing] * has_standings
            for result in self.contents.results()
        )
        tally = (
            f"{counts.ranked:,} ranked, {counts.vetoed:,} vetoed, {counts.incomplete:,} incomplete."
        )
        chart = BarChart(
            "Scores", labels=1, values=1 + len(self.supplier_headings), rows=counts.ranked
        )
        return self._sheet("Ranking", tally, headings, rows, chart)

    def vetoes(self) -> Sheet:
        def rows() -> Iterator[list[Value]]:
            for result in self.contents.results():
                first_cells = [*self._supplier_cells(result), result.status.capitalize()]
                for veto in result.vetoes:
                    title = self.titles[veto.criterion]
                    reason = _describe_veto(veto, self.grades[veto.criterion]) + "."
                    yield [*first_cells, title, veto.value, veto.veto, reason]
                for criterion in result.missing:
                    yield [
                        *first_cells,
                        self.titles[criterion],
                        None,
                        None,
                        "The value is missing.",
                    ]

        headings = [
            *self.supplier_headings,
            Heading("Status"),
            Heading("Criterion"),
            Heading("Value", _PLAIN),
        ]
        headings += [Heading("Veto level", _PLAIN), Heading("Reason")]
        is_empty = self.manifest.counts.ranked == self.manifest.counts.total
        remark = "No supplier was excluded." if is_empty else "Why these suppliers have no rank."
        return self._sheet("Vetoes", remark, headings, rows())

    def inputs(self) -> Sheet:
        def row(result: Result, given: Mapping[str, float | None]) -> list[Value]:
            values = {**given, **{veto.criterion: Flagged(veto.value) for veto in result.vetoes}}
            return [*self._supplier_cells(result), *map(values.get, self.titles)]

        headings = [
            *self.supplier_headings,
            *(Heading(title, AMOUNT) for title in self.titles.values()),
        ]
        remark = "A shaded value breaks a veto; an empty cell is missing."
        return self._sheet("Inputs", remark, headings, starmap(row, self.contents.rows()))

    def criteria(self) -> Sheet:
        manifest = self.manifest
        has_levels = self.scoring_method.needs_levels
        levels = manifest.profile.levels if manifest.profile and has_levels else {}
        bounds = {each.criterion: [each.worst, each.best] for each in manifest.scale}
        bounds |= {key: [level.veto, level.desired] for key, level in levels.items()}
        stand_ins = any(level.if_missing is not None for level in levels.values())
        has_grades = any(criterion.grades for criterion in manifest.criteria)

        def row(criterion: Criterion) -> list[Value]:
            key, grades = criterion.key, (criterion.grades or {}).items()
            return [
                self.titles[key],
                "Lower" if criterion.direction == "cost" else "Higher",
                manifest.weights[key],
                *bounds.get(key, [None, None]),
                *([levels[key].if_missing] if stand_ins else []),
                *[", ".join(f"{label} = {number(value)}" for label, value in grades)] * has_grades,
            ]

        names = ["Veto level", "Desired level"] if has_levels else ["Worst value", "Best value"]
        headings = [Heading("Criterion"), Heading("Better"), Heading("Weight", "0.0%")]
        headings += [Heading(name, AMOUNT) for name in names + ["If missing"] * stand_ins]
        headings += [Heading("Grades")] * has_grades
        rows = map(row, manifest.criteria)
        return self._sheet("Levels and weights", "The weights sum to 100%.", headings, rows)

    def notes(self) -> Sheet:
        rows = (
            [*self._supplier_cells(alternative), self.titles.get(criterion, criterion), note]
            for alternative in self.contents.alternatives()
            for criterion, note in alternative.notes.items()
        )
        headings = [*self.supplier_headings, Heading("Criterion"), Heading("Note")]
        return self._sheet("Notes", "The evidence for the values.", headings, rows)

    def method(self) -> Sheet:
        rows = ([item, detail] for item, detail in self._facts() if detail)
        headings = [Heading("Item"), Heading("Detail")]
        return self._sheet("Method", "How the scores came about.", headings, rows)

    def _facts(self) -> Iterator[tuple[str, str | None]]:
        manifest, profile = self.manifest, self.manifest.profile
        yield "Method", f"{self.scoring_method.title}. {self.scoring_method.summary}"
        yield "Normalization", manifest.normalization
        yield (
            "Score",
            "The weighted distance from the worst case, as a share of the distances from the "
            "worst case and the ideal together. 1 is the ideal. Equal scores share a rank.",
        )
        if profile:
            yield "Profile", f"{profile.name}, revision {profile.revision}"
        if profile and profile.locked_at:
            yield "Levels locked", f"{profile.locked_at:%Y-%m-%d %H:%M} UTC"
        for standing in manifest.standings:
            yield "Standing", f"{standing.name}: a score of {number(standing.min_score)} or more"
        if manifest.restates:
            yield "Restates", f"The data of version {manifest.restates}"
        for warning in manifest.warnings:
            yield "Warning", warning.detail
        yield "Evaluated", f"{manifest.created_at:%Y-%m-%d %H:%M} UTC"
        yield "Evaluated by", manifest.created_by
        yield "Problem id", manifest.problem_id
        yield "Scale id", manifest.scale_id
        yield "Engine version", manifest.engine_version
        yield "Digest", self.digest
        yield "Previous digest", manifest.previous_digest
        yield (
            "To check it",
            "Export this evaluation as JSON and run: topsis-rad verify BUNDLE. It recomputes "
            "every score and prints the digest, which must equal the one above.",
        )

    def _supplier_cells(self, supplier: Result | FrozenAlternative) -> list[Value]:
        return [supplier.name or supplier.key, *[supplier.key] * self.has_names]

    def _status(self, result: Result) -> str:
        stand_ins = ", ".join(self.titles[criterion] for criterion in result.imputed)
        return result.status.capitalize() + (stand_ins and f", with a stand-in for {stand_ins}")

    def _sheet(
        self,
        name: str,
        remark: str,
        headings: Sequence[Heading],
        rows: Iterator[Sequence[Value]],
        chart: BarChart | None = None,
    ) -> Sheet:
        manifest = self.manifest
        label = f" ({manifest.label})" if manifest.label else ""
        subtitle = f"Evaluation {manifest.version}{label}, as of {manifest.as_of}. {remark}"
        return Sheet(name, f"{name}: {self.name}", subtitle, headings, rows, chart)
