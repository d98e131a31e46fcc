"""Importing a file of ratings.

A dry run does all the work, and its caller rolls the transaction back.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from topsis_rad.engine.notices import Notice
from topsis_rad.errors import ConflictError, InvalidError
from topsis_rad.operations.committees.files.merging import CONFLICT, Merge, OnConflict
from topsis_rad.operations.committees.files.workbooks import (
    identify_workbook,
    last_known,
    require_rated_criteria,
    workbook_id,
)
from topsis_rad.operations.committees.marking import keys_to_rate
from topsis_rad.operations.committees.members import (
    acting_evaluator,
    all_evaluators,
    choose_evaluator,
    describe_unknown,
    require_own_name,
)
from topsis_rad.operations.committees.ratings.batches import RatingBatch, upsert_ratings
from topsis_rad.operations.committees.ratings.rating_sheets import SheetQuery
from topsis_rad.operations.committees.ratings.surveys import check_period, stored_name
from topsis_rad.operations.committees.views import Rating, view_ratings
from topsis_rad.operations.documents import calendar_from, criteria_from
from topsis_rad.operations.files.tables import file_limits, stored_criterion_of
from topsis_rad.operations.limits import check_ratings
from topsis_rad.operations.problems.upserts import BatchCounts
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.options import ReadOptions
from topsis_rad.spreadsheets.ratings.rating_reader import read_ratings
from topsis_rad.spreadsheets.ratings.rating_source import RatingSource, open_ratings
from topsis_rad.spreadsheets.ratings.rating_table import (
    Committee,
    FileRating,
    Rated,
    RatingColumns,
    RatingTable,
)
from topsis_rad.store.alternatives import find_by_keys
from topsis_rad.store.committees.scoresheets import Selection, read_current
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import number, quote, quote_all


@dataclass(frozen=True)
class RatingImportRequest:
    sheet: SheetQuery
    options: ReadOptions
    columns: RatingColumns
    on_conflict: OnConflict = "refuse"
    dry_run: bool = False


@dataclass(kw_only=True)
class RatingImport(BatchCounts):
    evaluators: list[str]
    periods: list[str]
    dry_run: bool
    warnings: list[Notice]


def open_rating_file(
    settings: Settings,
    content: bytes,
    request: RatingImportRequest,
    wait_for_memory: Callable[[], None],
) -> RatingSource:
    """As `open_file`, for a file of ratings."""
    limits = file_limits(settings, wait_for_memory)
    return open_ratings(content, request.options, request.columns, limits)


def import_ratings(
    scope: Scope, problem_id: str, source: RatingSource, request: RatingImportRequest
) -> RatingImport:
    """Read a file against a stored problem, and write what is new in it as one batch."""
    problem, record = find_problem(scope, problem_id, lock=True), source.record
    committee = _find_committee(scope, problem, source, request.sheet)
    table = read_ratings(source, committee)
    known = last_known(scope, problem, record) if record else None
    merge = Merge(_stored_ratings(scope, problem, table.ratings), known, request.on_conflict)
    for rating in table.ratings:
        merge.add(rating)
    _check_graded(merge, committee)
    _refuse_reported(table.findings)
    try:
        counts = upsert_ratings(
            scope,
            problem_id,
            RatingBatch(merge.items),
            workbook_id=workbook_id(record) if record else None,
        )
    except InvalidError as error:
        for fault in error.faults:
            merge.origins[int(fault.pointer.split("/")[2])].report(error.code, fault.detail)
        _refuse_reported(table.findings)
        raise
    counts.unchanged += merge.unchanged
    warnings = [Notice(each.code, each.detail, each.criterion) for each in table.warnings]
    warnings += merge.notices() + _omissions(table, committee)
    rated = [rating.rated for rating in table.ratings]
    return RatingImport(
        **vars(counts),
        evaluators=list(dict.fromkeys(each.evaluator for each in rated)),
        periods=sorted({each.period.name for each in rated if each.period}),
        dry_run=request.dry_run,
        warnings=warnings,
    )


def _find_committee(
    scope: Scope, problem: ProblemRow, source: RatingSource, asked: SheetQuery
) -> Committee:
    """What the reader must know. For an evaluator's key, that is no more than their sheet shows."""
    acting, criteria = acting_evaluator(scope, problem), criteria_from(problem.criteria)
    require_rated_criteria(sum(each.is_rated for each in criteria))
    evaluators = [row.name for row in ([acting] if acting else all_evaluators(scope, problem))]
    if acting or asked.evaluator is not None or not evaluators:
        asked = SheetQuery(choose_evaluator(scope, problem, asked.evaluator).name, asked.period)
    if source.record:
        asked = identify_workbook(scope, problem, source.record, asked)
    if asked.period:
        check_period(problem, asked.period)
    keys = keys_to_rate(scope, problem, None)
    suppliers = dict(find_by_keys(scope.session, problem, keys).alternatives.identities())

    def describe_stranger(name: str) -> str:
        if acting:
            require_own_name(acting, name)
        return describe_unknown(name, evaluators)

    return Committee(
        criteria=[stored_criterion_of(each) for each in criteria if each.is_rated],
        other_criteria=[
            stored_criterion_of(each) for each in criteria if not (each.is_rated or acting)
        ],
        # A supplier that was deleted since stops a workbook only if its marks were changed.
        suppliers=dict.fromkeys(source.record.ratings if source.record else ()) | suppliers,
        evaluators=evaluators,
        describe_stranger=describe_stranger,
        check_count=partial(check_ratings, scope.settings),
        calendar=calendar_from(problem.calendar),
        evaluator=asked.evaluator,
        period=asked.period,
    )


def _stored_ratings(
    scope: Scope, problem: ProblemRow, ratings: Sequence[FileRating]
) -> dict[Rated, Rating]:
    """What the file's evaluators have stored for its periods."""
    pks = {row.name: row.pk for row in all_evaluators(scope, problem)}
    return {
        Rated(name, rating.key, rating.criterion, period): rating
        for name, period in {(each.rated.evaluator, each.rated.period) for each in ratings}
        for each in read_current(scope.session, problem, Selection(stored_name(period), pks[name]))
        for rating in view_ratings(name, each.place.period, each.sheet)
    }


def _check_graded(merge: Merge, committee: Committee) -> None:
    """Report a number beyond the grades of a criterion with no range, such as 5 for Pass."""
    graded = {each.key: each for each in committee.criteria if each.grades}
    for item, rating in zip(merge.items, merge.origins, strict=True):
        criterion, value = graded.get(item["criterion"]), item.get("value")
        if criterion is None or not isinstance(value, float):
            continue
        is_low = criterion.min is None and value < min(criterion.grades.values())
        if is_low or (criterion.max is None and value > max(criterion.grades.values())):
            rating.report(
                "value_out_of_range",
                f"{number(value)} is beyond the grades of {quote(criterion.key)}. Write one of "
                f"{quote_all(criterion.grades)}.",
            )


def _refuse_reported(findings: FindingCollector) -> None:
    if not findings.errors:
        return
    error = findings.as_error()
    if error.code == CONFLICT:
        raise ConflictError(error.detail, code=error.code, faults=error.faults)
    raise error


def _omissions(table: RatingTable, committee: Committee) -> list[Notice]:
    if not any(rating.has_mark for rating in table.ratings):
        return [Notice("no_marks", "The file holds no mark. Check that it was saved once filled.")]
    read = {rating.rated.criterion for rating in table.ratings}
    absent = [each.key for each in committee.criteria if each.key not in read]
    detail = f"The file has nothing on {quote_all(absent)}. Those marks stay as they are."
    return [Notice("criteria_not_in_file", detail)] if absent else []
