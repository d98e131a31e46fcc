"""The tables of a report on what people did: exclusions, marks, moderations and decisions."""

from collections.abc import Iterator, Mapping

import numpy as np

from topsis_rad.operations.committees.views import AgreedMark
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.reports.figures import exact_figure, notation_for
from topsis_rad.operations.reports.report import Report
from topsis_rad.operations.reports.rules import moment
from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.notations import WHOLE, Figure, Notation
from topsis_rad.spreadsheets.writing.tables import Heading, Row, Table

_SUPPLIER = (Heading("Supplier"), Heading("Key"))
_ON_MARKS = (
    "An empty cell was not marked. A shaded result is a moderation, and stands in for the marks."
)
_COMMENT_HEADINGS = (
    Heading("Criterion"),
    Heading("Evaluator"),
    Heading("Mark", WHOLE),
    Heading("Comment"),
)


def exclusions_table(report: Report) -> Table:
    names = report.excluded_names
    rows = (
        [names.get(each.key) or each.key, each.key, each.reason]
        for each in report.manifest.excluded
    )
    remark = "These were left out before anything was scored."
    return Table("Exclusions", remark, [*_SUPPLIER, Heading("Reason")], rows)


def decisions_table(report: Report) -> Table:
    """A row for each supplier that a decision awards, or one if it awards nothing."""

    def rows() -> Iterator[Row]:
        for decision in report.decisions:
            state = "Superseded" if decision.superseded else "In force"
            state = "Evaluation withdrawn" if decision.withdrawn else state
            recorded = _recorded(moment(decision.created_at), decision.created_by)
            for result in map(report.awarded.__getitem__, decision.awarded):
                supplier = [result.name or result.key, result.key, result.rank]
                yield [*supplier, decision.reason, recorded, state]
            if not decision.awarded:
                yield ["No award", None, None, decision.reason, recorded, state]

    headings = [Heading("Awarded to"), Heading("Key"), Heading("Rank", WHOLE)]
    headings += map(Heading, ("Reason", "Recorded", "State"))
    return Table(
        "Decision", "What was decided on this evaluation, the newest first.", headings, rows()
    )


class MarkTables:
    """Makes the tables of a snapshot's marks, on the criteria that it scored."""

    def __init__(self, report: Report) -> None:
        self.report, self.titles = report, report.titles
        self.criteria = [criterion.key for criterion in report.manifest.rated_criteria]
        marks = report.contents.marks
        self.sheets = {
            evaluator: {sheet.key: sheet for sheet in own}
            for evaluator, own in marks.scoresheets.items()
        }
        self.moderations = {(each.key, each.criterion): each for each in marks.moderations}
        self.notations = {
            criterion.key: self._notation(criterion.key, criterion.grades)
            for criterion in report.manifest.rated_criteria
        }
        self.mark_headings = [
            Heading("Criterion"),
            *(Heading(evaluator, WHOLE) for evaluator in self.sheets),
            Heading("Result", WHOLE),
        ]

    def evaluators(self) -> Table:
        read = self.report.manifest.ratings
        rows: Iterator[Row] = (
            [each.name, exact_figure(each.weight), *self._tally(each.name)]
            for each in (read.evaluators if read else ())
        )
        numbers = ("Weight", "Marks", "Abstentions")
        headings = [Heading("Evaluator"), *(Heading(title, WHOLE) for title in numbers)]
        return Table("Evaluators", "An evaluator's weight counts in a mean.", headings, rows)

    def all_marks(self) -> Table:
        rows = (
            [result.name or result.key, result.key, *row]
            for result, values in self.report.contents.rows()
            for row in self.marks_of(result, values).rows
            if any(cell is not None for cell in row[1:])
        )
        return Table("Marks", _ON_MARKS, [*_SUPPLIER, *self.mark_headings], rows, leading_columns=3)

    def marks_of(self, result: Result, values: Mapping[str, float | None]) -> Table:
        broken = {veto.criterion: self.report.figures.veto(veto)[0] for veto in result.vetoes}

        def outcome(criterion: str) -> Value:
            if agreed := self.moderations.get((result.key, criterion)):
                return self._agreed_mark(agreed)
            if criterion in broken:
                return Figure.of(broken[criterion], broken[criterion].notation)
            return self.report.figures.value(criterion, values[criterion])

        rows = (
            [
                self.titles[criterion],
                *(self._mark(evaluator, result.key, criterion) for evaluator in self.sheets),
                outcome(criterion),
            ]
            for criterion in self.criteria
        )
        return Table("Marks", _ON_MARKS, self.mark_headings, rows)

    def all_comments(self) -> Table:
        rows = (
            [result.name or result.key, result.key, *row]
            for result in self.report.contents.results()
            for row in self.comments_on(result.key).rows
        )
        remark = "What the evaluators wrote with their marks."
        return Table("Comments", remark, [*_SUPPLIER, *_COMMENT_HEADINGS], rows)

    def comments_on(self, key: str) -> Table:
        commented = [(name, own[key].comments) for name, own in self.sheets.items() if key in own]
        rows = (
            [self.titles[criterion], name, self._mark(name, key, criterion), comments[criterion]]
            for criterion in self.criteria
            for name, comments in commented
            if criterion in comments
        )
        return Table("Comments", "", _COMMENT_HEADINGS, rows)

    def all_moderations(self) -> Table:
        found = self.report.contents.find({key for key, _ in self.moderations})
        rows: Iterator[Row] = (
            [
                found[key].name or key,
                key,
                self.titles[criterion],
                self.span_of_marks(key, criterion),
                self._agreed_mark(agreed),
                agreed.reason,
                _recorded(moment(agreed.created_at), agreed.created_by),
            ]
            for (key, criterion), agreed in self.moderations.items()
        )
        headings = [*_SUPPLIER, Heading("Criterion"), Heading("Marks"), Heading("Agreed", WHOLE)]
        headings += [Heading("Reason"), Heading("Recorded")]
        remark = "An agreed mark stands in for the evaluators' own, which are kept."
        return Table("Moderations", remark, headings, rows)

    def span_of_marks(self, key: str, criterion: str) -> str:
        """Such as "1 to 5": the lowest and the highest mark that were given."""
        marks = (self._mark(evaluator, key, criterion) for evaluator in self.sheets)
        given = sorted(mark for mark in marks if isinstance(mark, Figure))
        return " to ".join(dict.fromkeys(map(str, given[:1] + given[-1:]))) or "None"

    def _mark(self, evaluator: str, key: str, criterion: str) -> Value:
        sheet = self.sheets[evaluator].get(key)
        if sheet is None or criterion not in sheet.marks:
            return None
        mark = sheet.marks[criterion]
        return "Abstained" if mark is None else Figure.of(mark, self.notations[criterion])

    def _agreed_mark(self, agreed: AgreedMark) -> Figure:
        """With all its digits, and at least those of the results that it stands among."""
        usual = self.report.figures.notations[agreed.criterion]
        decimals = max(usual.decimals, exact_figure(agreed.value).notation.decimals)
        notation = self.notations[agreed.criterion].with_decimals(decimals)
        return Figure.of(agreed.value, notation, is_flagged=True)

    def _tally(self, evaluator: str) -> tuple[int, int]:
        """How many marks they gave, and how often they abstained."""
        sheets = self.sheets[evaluator].values()
        marks = [each.marks[key] for each in sheets for key in self.criteria if key in each.marks]
        return len(marks) - marks.count(None), marks.count(None)

    def _notation(self, criterion: str, grades: dict[str, float] | None) -> Notation:
        marks = {each.marks.get(criterion) for own in self.sheets.values() for each in own.values()}
        return notation_for(np.array(list(marks), np.float64), grades)


def _recorded(when: str, by: str | None) -> str:
    return f"{when}, by {by}" if by else when
