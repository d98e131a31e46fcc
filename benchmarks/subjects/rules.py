"""The engine with a tender's rules, against the plain engine on the same suppliers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.timing import time_against, timer
from benchmarks.harness.workload import Workload
from topsis_rad.engine.model import Criterion, Group, Level
from topsis_rad.engine.ranking import rank
from topsis_rad.engine.rules import build_model

# Five groups of four criteria. The last two are in a sixth.
_GROUPS = [
    *(Group(f"G{n}", n + 1, group="G5" if n > 2 else None) for n in range(5)),
    Group("G5", 4),
]
_SKIPPED_SHARE = 0.2


def measure(workload: Workload) -> Iterator[Figure]:
    flat = [Criterion(**criterion) for criterion in workload.criteria]
    grouped = [replace(one, group=f"G{column // 4}") for column, one in enumerate(flat)]
    levels = {key: Level(**level) for key, level in workload.levels.items()}
    plain = timer(partial(rank, build_model(flat, levels=levels), workload.values(), workload.keys))

    def against_plain(
        name: str, optional: slice, minimums: dict[str, float], must: float | None = None
    ) -> Figure:
        values = workload.values()
        skips = np.random.default_rng(1).random(values[:, optional].shape) < _SKIPPED_SHARE
        values[:, optional][skips] = np.nan
        own = {
            key: replace(levels[key], optional=True) for key in workload.criterion_keys[optional]
        }
        model = build_model(grouped, levels=levels | own, groups=_GROUPS, group_minimums=minimums)
        seconds, ratio = time_against(timer(partial(rank, model, values, workload.keys)), plain, 21)
        must = must if workload.rows == 100_000 else None
        return Figure(f"Engine, {name}", milliseconds(seconds), ratio, "x the plain engine", must)

    none, some, every = slice(0), slice(0, None, 4), slice(None)
    yield against_plain("groups", none, {}, 2)
    yield against_plain("groups, 5 criteria optional", some, {}, 2)
    yield against_plain("groups, all 20 optional", every, {}, 2)
    yield against_plain("groups, 5 optional, a minimum over 8", some, {"G5": 0.4})
