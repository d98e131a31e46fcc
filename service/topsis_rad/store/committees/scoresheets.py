"""Reads and writes scoresheets: one evaluator's ratings of one alternative in one period."""

import math
import struct
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import orjson
from sqlalchemy import ColumnElement, delete, func, select, tuple_, update
from sqlalchemy.orm import Session

from topsis_rad.arrays import Floats, Indices
from topsis_rad.store.bulk import among, fetch_all, insert_rows
from topsis_rad.store.matrix import ABSENT
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.committees import ScoresheetRow as Row
from topsis_rad.store.packing.stored_text import announce_text

_IS_CURRENT = Row.evaluator_pk.is_not(None)


@dataclass
class Scoresheet:
    """An alternative's marks by criterion, where None abstains, and the comments on them."""

    key: str
    marks: dict[str, float | None] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)


class Place(NamedTuple):
    """Whose scoresheet it is, of when and of what. Current ones are listed in this order."""

    period: str
    evaluator_pk: int
    key: str


class CurrentScoresheet(NamedTuple):
    number: int
    place: Place
    sheet: Scoresheet


class PackedScoresheet(NamedTuple):
    """A scoresheet without its comments, and with its marks still packed."""

    evaluator_pk: int | None
    number: int
    key: str
    digest: bytes
    criteria: str
    packed: bytes


@dataclass(frozen=True)
class Selection:
    """Some of a problem's current scoresheets. What is None selects all."""

    period: str | None = None
    evaluator_pk: int | None = None
    keys: Sequence[str] | None = None
    # Those that rate at least one of them.
    criteria: Sequence[str] | None = None


def read_current(
    session: Session,
    problem: ProblemRow,
    selection: Selection,
    start: Place | None = None,
    limit: int | None = None,
) -> list[CurrentScoresheet]:
    """The selected scoresheets from a place on, in order."""
    place = (Row.period, Row.evaluator_pk, Row.key)
    wanted = _conditions(session, problem, selection)
    wanted += [tuple_(*place) >= start] if start else []
    statement = select(Row.number, *place, Row.comment_bytes).where(*wanted).order_by(*place)
    found = fetch_all(session, statement.limit(limit))
    announce_text(session, sum(row[-1] for row in found))
    sheets = _read_sheets(session, problem.pk, [row[0] for row in found])
    return [CurrentScoresheet(row[0], Place(*row[1:4]), sheets[row[0]]) for row in found]


def read_numbered(session: Session, problem_pk: int, numbers: Sequence[int]) -> list[Scoresheet]:
    """The scoresheets with these numbers, current or not. It raises KeyError for a lost one."""
    size = select(func.sum(Row.comment_bytes)).where(*_numbered(session, problem_pk, numbers))
    announce_text(session, session.scalar(size) or 0)
    return list(map(_read_sheets(session, problem_pk, numbers).__getitem__, numbers))


def read_packed(session: Session, problem: ProblemRow, period: str) -> list[PackedScoresheet]:
    """A period's current scoresheets, by evaluator and then by key."""
    wanted = _conditions(session, problem, Selection(period))
    return _read_packed(session, wanted, Row.evaluator_pk, Row.key)


def read_packed_numbered(
    session: Session, problem_pk: int, numbers: Sequence[int]
) -> dict[int, PackedScoresheet]:
    found = _read_packed(session, _numbered(session, problem_pk, numbers))
    return {sheet.number: sheet for sheet in found}


def unpack_marks(
    sheets: Sequence[PackedScoresheet], criteria: Sequence[str]
) -> tuple[Indices, Indices, Floats]:
    """For each rating on one of the criteria: its scoresheet's index, its column and its value."""
    column_of = {key: column for column, key in enumerate(criteria)}
    texts = [sheet.criteria for sheet in sheets]
    # Most scoresheets of a committee rate the same criteria.
    layouts = {
        text: np.array([column_of.get(key, ABSENT) for key in orjson.loads(text)], "<i8").tobytes()
        for text in set(texts)
    }
    packed_columns = list(map(layouts.__getitem__, texts))
    columns = np.frombuffer(b"".join(packed_columns), "<i8")
    values = np.frombuffer(b"".join([sheet.packed for sheet in sheets]), "<f8")
    sizes = np.fromiter(map(len, packed_columns), np.int64, len(sheets)) // columns.itemsize
    owners = np.arange(len(sheets)).repeat(sizes)
    if (is_wanted := columns != ABSENT).all():
        return owners, columns, values
    return owners[is_wanted], columns[is_wanted], values[is_wanted]


def count_ratings(session: Session, problem: ProblemRow, selection: Selection) -> Counter[str]:
    """How many ratings the selected scoresheets have, by criterion."""
    wanted = _conditions(session, problem, selection)
    counts: Counter[str] = Counter()
    for text, count in session.execute(
        select(Row.criteria, func.count()).where(*wanted).group_by(Row.criteria)
    ):
        counts.update(dict.fromkeys(orjson.loads(text), count))
    return counts


def count_numbered(
    session: Session,
    problem_pk: int,
    numbers: Sequence[int],
    key: str | None,
    criterion: str | None,
) -> dict[int, int]:
    """How many ratings of a key and a criterion each of these scoresheets has, if it has any."""
    wanted = _numbered(session, problem_pk, numbers) + ([] if key is None else [Row.key == key])
    if criterion is None:
        counts = dict(fetch_all(session, select(Row.number, Row.count).where(*wanted)))
    else:
        wanted.append(_rating_any(session, wanted, [criterion]))
        counts = {number: 1 for (number,) in fetch_all(session, select(Row.number).where(*wanted))}
    return {number: counts[number] for number in numbers if number in counts}


def measure_periods(
    session: Session, problem: ProblemRow, period: str | None = None
) -> Iterator[tuple[str, int, int]]:
    """Each period that has ratings, or just one, with their number and their comments' size."""
    if problem.last_scoresheet:
        sizes = select(Row.period, func.sum(Row.count), func.sum(Row.comment_bytes))
        wanted = _conditions(session, problem, Selection(period))
        yield from fetch_all(session, sizes.where(*wanted).group_by(Row.period))


def replace_scoresheets(
    session: Session,
    problem: ProblemRow,
    superseded: Sequence[int],
    new: Mapping[Place, tuple[Scoresheet, bytes]],
) -> None:
    """Retire some of a locked problem's scoresheets, and store others with their digests."""
    held = [number for number in superseded if number <= problem.last_evaluated_scoresheet]
    unheld = [number for number in superseded if number > problem.last_evaluated_scoresheet]
    for numbers, statement in (
        (held, update(Row).values(evaluator_pk=None)),
        (unheld, delete(Row)),
    ):
        if numbers:
            session.connection().execute(statement.where(*_numbered(session, problem.pk, numbers)))
    rows = [
        (problem.pk, number, place.evaluator_pk, place.period, place.key, *_pack(*contents))
        for number, (place, contents) in enumerate(new.items(), problem.last_scoresheet + 1)
    ]
    insert_rows(session, Row, rows)
    problem.last_scoresheet += len(rows)


def _pack(sheet: Scoresheet, digest: bytes) -> tuple[Any, ...]:
    criteria = sorted(sheet.marks)
    values = [math.nan if (mark := sheet.marks[key]) is None else mark for key in criteria]
    comments = orjson.dumps(sheet.comments) if sheet.comments else b""
    return (
        len(criteria),
        len(comments),
        digest,
        orjson.dumps(criteria).decode(),
        struct.pack(f"<{len(values)}d", *values),
        comments.decode() or None,
    )


def _read_sheets(
    session: Session, problem_pk: int, numbers: Sequence[int]
) -> dict[int, Scoresheet]:
    statement = select(Row.number, Row.key, Row.criteria, Row.packed, Row.comments)
    sheets = {}
    for number, key, criteria, packed, comments in fetch_all(
        session, statement.where(*_numbered(session, problem_pk, numbers))
    ):
        values = [None if math.isnan(one) else one for one in np.frombuffer(packed, "<f8").tolist()]
        marks = dict(zip(orjson.loads(criteria), values, strict=True))
        sheets[number] = Scoresheet(key, marks, orjson.loads(comments or "{}"))
    return sheets


def _read_packed(
    session: Session, wanted: Sequence[ColumnElement[bool]], *order: Any
) -> list[PackedScoresheet]:
    statement = select(*(getattr(Row, name) for name in PackedScoresheet._fields))
    found = fetch_all(session, statement.where(*wanted).order_by(*order))
    return list(map(PackedScoresheet._make, found))


def _numbered(
    session: Session, problem_pk: int, numbers: Sequence[int]
) -> list[ColumnElement[bool]]:
    return [Row.problem_pk == problem_pk, among(session, Row.number, numbers)]


def _conditions(
    session: Session, problem: ProblemRow, selection: Selection
) -> list[ColumnElement[bool]]:
    wanted = [Row.problem_pk == problem.pk, _IS_CURRENT]
    if selection.period is not None:
        wanted.append(Row.period == selection.period)
    if selection.evaluator_pk is not None:
        wanted.append(Row.evaluator_pk == selection.evaluator_pk)
    if selection.keys is not None:
        wanted.append(among(session, Row.key, selection.keys))
    if selection.criteria is not None:
        wanted.append(_rating_any(session, wanted, selection.criteria))
    return wanted


def _rating_any(
    session: Session, wanted: Sequence[ColumnElement[bool]], criteria: Sequence[str]
) -> ColumnElement[bool]:
    """The condition for those of the `wanted` scoresheets that rate any of the criteria."""
    texts = session.scalars(select(Row.criteria).where(*wanted).distinct())
    rating = [text for text in texts if not set(criteria).isdisjoint(orjson.loads(text))]
    return among(session, Row.criteria, rating)
