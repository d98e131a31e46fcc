"""The tables of a report that have rows for each supplier."""

from collections.abc import Iterator, Mapping
from itertools import starmap

from topsis_rad.operations.codecs.bundle_contents import FrozenAlternative
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.files.reports import NOTHING_LEFT, describe_veto, skips_everything
from topsis_rad.operations.files.snapshot_rows import SnapshotRows
from topsis_rad.operations.reports.figures import Figures
from topsis_rad.operations.reports.rules import titles_of
from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.notations import SCORE, WHOLE
from topsis_rad.spreadsheets.writing.tables import BarChart, Heading, Row, Table


class SupplierTables:
    """Each public method returns a table, whose rows are made as they are read."""

    def __init__(self, contents: SnapshotRows, figures: Figures) -> None:
        self.contents, self.figures, self.has_names = contents, figures, contents.has_names
        self.manifest, self.model = contents.snapshot.manifest, contents.snapshot.model
        self.titles, self.targets = titles_of(self.manifest), contents.targets
        self.supplier_headings = [Heading("Supplier"), *[Heading("Key")] * self.has_names]

    def ranking(self) -> Table:
        counts, has_standings = self.manifest.counts, bool(self.manifest.standings)
        headings = [*self._placing_headings(), Heading("Status")]
        headings += [Heading("Standing")] * has_standings
        rows = (
            [*self._placing(result), self._status(result), *[result.standing] * has_standings]
            for result in self.contents.results()
        )
        tally = (
            f"{counts.ranked:,} ranked, {counts.vetoed:,} vetoed, {counts.incomplete:,} incomplete."
        )
        chart = BarChart(
            "Scores", labels=1, values=1 + len(self.supplier_headings), rows=counts.ranked
        )
        return Table("Ranking", tally, headings, rows, leading_columns=2, chart=chart)

    def group_scores(self) -> Table:
        groups, shown = [group.key for group in self.manifest.groups], self.figures.group_score
        rows = (
            [*self._placing(result), *(shown(key, result.group_scores[key]) for key in groups)]
            for result in self.contents.results()
        )
        headings = [*self._placing_headings(), *(Heading(self.titles[g], SCORE) for g in groups)]
        remark = "Each is over the group's members alone."
        remark += " A shaded one is below its minimum." * bool(self.model.group_minimums)
        return Table("Group scores", remark, headings, rows, leading_columns=2)

    def vetoes(self) -> Table:
        headings = [
            *self.supplier_headings,
            Heading("Status"),
            Heading("Criterion or group" if self.model.group_minimums else "Criterion"),
            Heading("Value", WHOLE),
            Heading("Veto level", WHOLE),
            Heading("Reason"),
        ]
        rows = (
            [*self._supplier_cells(result), result.status.capitalize(), *reason]
            for result in self.contents.results()
            for reason in self.reasons(result)
        )
        is_empty = self.manifest.counts.ranked == self.manifest.counts.total
        remark = (
            "No supplier is vetoed or incomplete."
            if is_empty
            else "Why these suppliers have no rank."
        )
        return Table("Vetoes", remark, headings, rows)

    def reasons(self, result: Result) -> Iterator[Row]:
        """Why a result has no rank: each time a criterion, its value, its level and a sentence."""
        for veto in result.vetoes:
            value, level = self.figures.veto(veto)
            reason = describe_veto(result, veto, self.targets, str(value), str(level))
            is_group = veto.criterion in result.group_scores
            yield [
                self.titles[veto.criterion],
                value,
                level,
                _sentence(reason) if is_group else f"{reason}.",
            ]
        for key in result.missing:
            yield [self.titles[key], None, None, "The value is missing."]
        if skips_everything(result):
            yield [None, None, None, _sentence(NOTHING_LEFT)]

    def inputs(self) -> Table:
        criteria, notations = self.model.keys, self.figures.notations

        def row(result: Result, given: Mapping[str, float | None]) -> list[Value]:
            skipped: dict[str, Value] = dict.fromkeys(result.skipped, "Skipped")
            broken = {veto.criterion: self.figures.veto(veto)[0] for veto in result.vetoes}
            values = {**given, **skipped, **broken}
            return [*self._supplier_cells(result), *map(values.get, criteria)]

        headings = [
            *self.supplier_headings,
            *(Heading(self.titles[key], notations[key]) for key in criteria),
        ]
        remark = "A shaded value breaks a veto; an empty cell is missing."
        return Table("Inputs", remark, headings, starmap(row, self.contents.rows()))

    def observations(self) -> Table:
        formed = list(self.model.formations)
        rows = (
            [*self._supplier_cells(alternative), *map(alternative.entry_counts.get, formed)]
            for alternative in self.contents.alternatives()
        )
        headings = [*self.supplier_headings, *(Heading(self.titles[key], WHOLE) for key in formed)]
        return Table("Observations", "How many stand behind each value.", headings, rows)

    def notes(self) -> Table:
        rows = (
            [*self._supplier_cells(alternative), self.titles.get(criterion, criterion), note]
            for alternative in self.contents.alternatives()
            for criterion, note in alternative.notes.items()
        )
        headings = [*self.supplier_headings, Heading("Criterion"), Heading("Note")]
        return Table("Notes", "The evidence for the values.", headings, rows)

    def _placing_headings(self) -> list[Heading]:
        return [Heading("Rank", WHOLE), *self.supplier_headings, Heading("Score", SCORE)]

    def _placing(self, result: Result) -> list[Value]:
        return [result.rank, *self._supplier_cells(result), self.figures.score(result.score)]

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


def _sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."
