"""The tables of a report that have rows for each supplier."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import starmap

from topsis_rad.operations.codecs.bundle_contents import FrozenAlternative
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.files.reports import NOTHING_LEFT, describe_veto, skips_everything
from topsis_rad.operations.reports.report import Report
from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.notations import SCORE, WHOLE
from topsis_rad.spreadsheets.writing.tables import BarChart, Heading, Row, Table


class SupplierTables:
    """Makes those tables. Their rows are made as they are read."""

    def __init__(self, report: Report) -> None:
        self.contents, self.figures, self.titles = report.contents, report.figures, report.titles
        self.manifest, self.model = report.manifest, report.model
        self.has_names, self.targets = self.contents.has_names, self.contents.targets
        formations = self.model.formations.items()
        self._observed = [key for key, each in formations if each.source == "observations"]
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
        if excluded := len(self.manifest.excluded):
            tally += f" Not scored: {excluded:,} excluded."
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
            for reason in self._reasons(result)
        )
        is_empty = self.manifest.counts.ranked == self.manifest.counts.total
        remark = (
            "No supplier is vetoed or incomplete."
            if is_empty
            else "Why these suppliers have no rank."
        )
        return Table("Vetoes", remark, headings, rows)

    def reasons_in_words(self) -> Table:
        """The vetoes without the columns that their sentences repeat."""
        vetoes = self.vetoes()
        rows = ([*row[:-3], row[-1]] for row in vetoes.rows)
        return replace(vetoes, headings=[*vetoes.headings[:-3], vetoes.headings[-1]], rows=rows)

    def details(self) -> Iterator[Table]:
        """The tables behind the ranking, as far as the evaluation has them."""
        if self.manifest.groups:
            yield self.group_scores()
        yield self.inputs()
        yield from self.evidence()

    def evidence(self) -> Iterator[Table]:
        if self._observed:
            yield self._observations()
        if self.contents.has_notes:
            yield self._notes()

    def _reasons(self, result: Result) -> Iterator[Row]:
        """Why a result has no rank: each time a criterion, its value, its level and a sentence."""
        for veto in result.vetoes:
            value, level = self.figures.veto(veto)
            labels = value.notation.labels
            has = f"the grade “{value}”" if value in labels else str(value)
            limit = f"“{level}”" if level in labels else str(level)
            reason = describe_veto(result, veto, self.targets, has, limit)
            yield [self.titles[veto.criterion], value, level, _sentence(reason)]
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

    def _observations(self) -> Table:
        formed = self._observed
        rows = (
            [*self._supplier_cells(alternative), *map(alternative.entry_counts.get, formed)]
            for alternative in self.contents.alternatives()
        )
        headings = [*self.supplier_headings, *(Heading(self.titles[key], WHOLE) for key in formed)]
        return Table("Observations", "How many stand behind each value.", headings, rows)

    def _notes(self) -> Table:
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
