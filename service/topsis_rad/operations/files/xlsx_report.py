"""Lays out an evaluation as an XLSX report for a committee."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import starmap

from topsis_rad.operations.codecs.bundle_contents import FrozenAlternative
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.files.report_rules import describe_scoring, rules_table, titles_of
from topsis_rad.operations.files.reports import NOTHING_LEFT, describe_veto, skips_everything
from topsis_rad.operations.files.snapshot_rows import SnapshotRows
from topsis_rad.operations.periods.withdrawals import Withdrawal
from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.xlsx_writing import (
    AMOUNT,
    BarChart,
    Flagged,
    Heading,
    Sheet,
    write_workbook,
)
from topsis_rad.text import number

_PLAIN, _SCORE = "General", "0.0000"


def report_workbook(
    problem_name: str, contents: SnapshotRows, withdrawal: Withdrawal | None
) -> bytes:
    """Write an evaluation's XLSX report."""
    report = _Report(problem_name, contents, withdrawal)
    sheets = [report.ranking(), report.vetoes(), report.inputs(), report.criteria()]
    if report.manifest.groups:
        sheets.insert(1, report.group_scores())
    if report.model.formations:
        sheets.append(report.observations())
    if contents.has_notes:
        sheets.append(report.notes())
    footer = f"Digest {report.digest}"
    return write_workbook([*sheets, report.method()], report.manifest.created_at, footer)


class _Report:
    """Builds the report's sheets. Each public method returns one."""

    def __init__(
        self, problem_name: str, contents: SnapshotRows, withdrawal: Withdrawal | None
    ) -> None:
        self.withdrawal = withdrawal
        self.name, self.contents, self.has_names = problem_name, contents, contents.has_names
        self.manifest, self.digest = contents.snapshot.manifest, contents.snapshot.row.digest
        self.model = contents.snapshot.model
        self.titles = titles_of(self.manifest)
        self.targets = contents.targets
        self.grades = {each.key: each.grades or {} for each in self.manifest.criteria}
        self.supplier_headings = [Heading("Supplier"), *[Heading("Key")] * self.has_names]

    def ranking(self) -> Sheet:
        counts, has_standings = self.manifest.counts, bool(self.manifest.standings)
        headings = [
            Heading("Rank", "0"),
            *self.supplier_headings,
            Heading("Score", _SCORE),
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

    def group_scores(self) -> Sheet:
        groups = [group.key for group in self.manifest.groups]

        def row(result: Result) -> list[Value]:
            scores = {**result.group_scores, **_flagged_vetoes(result)}
            first_cells = [result.rank, *self._supplier_cells(result), result.score]
            return [*first_cells, *map(scores.get, groups)]

        headings = [Heading("Rank", "0"), *self.supplier_headings, Heading("Score", _SCORE)]
        headings += [Heading(self.titles[group], _SCORE) for group in groups]
        remark = "Each is over the group's members alone."
        remark += " A shaded one is below its minimum." * bool(self.model.group_minimums)
        return self._sheet("Group scores", remark, headings, map(row, self.contents.results()))

    def vetoes(self) -> Sheet:
        def rows() -> Iterator[list[Value]]:
            for result in self.contents.results():
                first_cells = [*self._supplier_cells(result), result.status.capitalize()]
                for veto in result.vetoes:
                    grades = self.grades.get(veto.criterion)
                    reason = _sentence(describe_veto(result, veto, self.targets, grades))
                    yield [*first_cells, self.titles[veto.criterion], veto.value, veto.veto, reason]
                for key in result.missing:
                    yield [*first_cells, self.titles[key], None, None, "The value is missing."]
                if skips_everything(result):
                    yield [*first_cells, None, None, None, _sentence(NOTHING_LEFT)]

        headings = [
            *self.supplier_headings,
            Heading("Status"),
            Heading("Criterion or group" if self.model.group_minimums else "Criterion"),
            Heading("Value", _PLAIN),
        ]
        headings += [Heading("Veto level", _PLAIN), Heading("Reason")]
        is_empty = self.manifest.counts.ranked == self.manifest.counts.total
        remark = "No supplier was excluded." if is_empty else "Why these suppliers have no rank."
        return self._sheet("Vetoes", remark, headings, rows())

    def inputs(self) -> Sheet:
        criteria = self.model.keys

        def row(result: Result, given: Mapping[str, float | None]) -> list[Value]:
            skipped: dict[str, Value] = dict.fromkeys(result.skipped, "Skipped")
            values = {**given, **skipped, **_flagged_vetoes(result)}
            return [*self._supplier_cells(result), *map(values.get, criteria)]

        headings = [
            *self.supplier_headings,
            *(Heading(self.titles[key], AMOUNT) for key in criteria),
        ]
        remark = "A shaded value breaks a veto; an empty cell is missing."
        return self._sheet("Inputs", remark, headings, starmap(row, self.contents.rows()))

    def criteria(self) -> Sheet:
        headings, rows = rules_table(self.manifest, self.model)
        remark = "The weights sum to 100%."
        if self.manifest.groups:
            remark = "The criteria's weights sum to 100%, and a group's is that of its members."
        return self._sheet("Levels and weights", remark, headings, rows)

    def observations(self) -> Sheet:
        formed = list(self.model.formations)
        rows = (
            [*self._supplier_cells(alternative), *map(alternative.entry_counts.get, formed)]
            for alternative in self.contents.alternatives()
        )
        headings = [*self.supplier_headings, *(Heading(self.titles[key], "0") for key in formed)]
        return self._sheet("Observations", "How many stand behind each value.", headings, rows)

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
        yield from describe_scoring(manifest, self.model)
        if profile:
            yield "Profile", f"{profile.name}, revision {profile.revision}"
        if profile and profile.locked_at:
            yield "Levels locked", f"{profile.locked_at:%Y-%m-%d %H:%M} UTC"
        for standing in manifest.standings:
            yield "Standing", f"{standing.name}: a score of {number(standing.min_score)} or more"
        if manifest.restates:
            yield "Restates", f"The data of version {manifest.restates}"
        yield "Period", manifest.period
        if manifest.corrects:
            yield "Corrects", f"Version {manifest.corrects}: {manifest.reason}"
        yield "Withdrawn", self.withdrawal.describe() if self.withdrawal else None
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
        stand_ins, skipped = (
            ", ".join(self.titles[key] for key in keys) for keys in (result.imputed, result.skipped)
        )
        return (
            result.status.capitalize()
            + (stand_ins and f", with a stand-in for {stand_ins}")
            + (skipped and f", skipping {skipped}")
        )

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
        withdrawn = ", withdrawn" * bool(self.withdrawal)
        subtitle = (
            f"Evaluation {manifest.version}{label}, as of {manifest.as_of}{withdrawn}. {remark}"
        )
        return Sheet(name, f"{name}: {self.name}", subtitle, headings, rows, chart)


def _flagged_vetoes(result: Result) -> dict[str, Flagged]:
    return {veto.criterion: Flagged(veto.value) for veto in result.vetoes}


def _sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."
