"""Leaves alternatives out of one evaluation, each for a reason."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from topsis_rad.arrays import Flags
from topsis_rad.engine.checks.keys import repeated_keys
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.operations.evaluations.manifests import Exclusion
from topsis_rad.operations.periods.timeline import find_newest
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import quote, quote_all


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
    """Warn of alternatives that are scored, though the evaluation before this one excluded them."""
    earlier = find_newest(scope, problem, as_of)
    # Few manifests exclude any, and the others need not be decoded.
    if earlier and earlier.row.manifest.get("excluded"):
        scored = set(keys)
        if back := [each.key for each in earlier.manifest.excluded if each.key in scored]:
            detail = (
                f"Version {earlier.row.version} excluded {quote_all(back)}, and this one does not. "
                "If that is a mistake, evaluate again with exclude."
            )
            yield Notice("exclusion_lifted", detail)
