"""Leaves alternatives out of one evaluation, each for a reason."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
from sqlalchemy import select

from topsis_rad.arrays import Flags
from topsis_rad.engine.checks.keys import repeated_keys
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.operations.evaluations.manifests import Exclusion
from topsis_rad.operations.periods.timeline import in_period_of
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow, TimelineRow
from topsis_rad.text import quote, quote_all

_DAYS_REMEMBERED = 366


def apply_exclusions(
    keys: Sequence[str], asked: Sequence[Exclusion], inherited: Sequence[Exclusion] = ()
) -> tuple[Flags, list[Exclusion]]:
    """Which of the keys are kept, and all the exclusions by key. A new reason replaces an old one.

    A correction or a restatement has `inherited` those of its original.
    """
    by_key = {each.key: each for each in (*inherited, *asked)}
    if not by_key:
        return np.ones(len(keys), np.bool_), []
    refuse(repeated_keys([each.key for each in asked], "exclude"))
    known = {*keys, *(each.key for each in inherited)}
    refuse(
        Fault(
            pointer("exclude", index, "key"),
            f"There is no alternative {quote(each.key)} to exclude. Check the key.",
        )
        for index, each in enumerate(asked)
        if each.key not in known
    )
    return np.array([key not in by_key for key in keys], np.bool_), [
        by_key[key] for key in sorted(by_key)
    ]


def warn_of_returns(
    scope: Scope, problem: ProblemRow, as_of: date, keys: Sequence[str]
) -> Iterator[Notice]:
    """Warn of alternatives that are scored, though an evaluation of the period excluded them.

    With no calendar it looks back a year, since a panel outlives the reason for an exclusion.
    """
    since = date.fromordinal(max(as_of.toordinal() - _DAYS_REMEMBERED, 1))
    wanted = (
        *in_period_of(problem, as_of),
        TimelineRow.as_of >= since,
        TimelineRow.excluded.is_not(None),
    )
    statement = select(TimelineRow.version, TimelineRow.excluded).where(*wanted)
    found = scope.session.execute(statement.order_by(TimelineRow.version))
    versions = {key: version for version, excluded in found for key in excluded or ()}
    if versions and (back := sorted(versions.keys() & set(keys))):
        detail = (
            f"It scores {quote_all(back)}, excluded before (last in version "
            f"{max(versions[key] for key in back)}). If that is a mistake, send exclude again."
        )
        yield Notice("exclusion_lifted", detail)
