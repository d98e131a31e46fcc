"""The leaders at each step as one weight or level moves, and the points where things change."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.analysis.moving_weight.shares import find_obstacle
from topsis_rad.engine.analysis.moving_weight.work import sweep_work
from topsis_rad.engine.analysis.sweep import Parameter, Sweep
from topsis_rad.engine.analysis.sweep_range import sweep_range
from topsis_rad.engine.analysis.work import group_work
from topsis_rad.engine.checks.keys import unknown_criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import STATUSES, Counts, Ranking
from topsis_rad.errors import InvalidError
from topsis_rad.operations.analysis.frozen_inputs import (
    AlternativeOutcome,
    FrozenInputs,
    WinnerKeys,
    describe_outcomes,
    find_frozen_inputs,
)
from topsis_rad.operations.limits import check_repeated_work
from topsis_rad.operations.scope import Scope

MIN_STEPS = 2
MAX_FOLLOWED = 100
MAX_WINNER_CHANGES = 100
MAX_DROPOUTS = 1000
_RANKINGS_A_STEP = 2
# Finding one change of winner takes about this many scores for each alternative.
_SCORES_A_CHANGE = 20


@dataclass(frozen=True)
class SweepRequest:
    criterion: str
    parameter: Parameter = "weight"
    start: float | None = None
    stop: float | None = None
    steps: int = 21
    top: int = 5


@dataclass(frozen=True)
class SweepPoint:
    value: float
    counts: Counts
    leaders: list[AlternativeOutcome]


@dataclass(frozen=True)
class SweepWinnerChange:
    value: float
    before: WinnerKeys
    after: WinnerKeys


@dataclass(frozen=True)
class Dropout:
    """An alternative that is ranked up to `value` of the sweep, and has `status` on one `side`."""

    key: str
    value: float
    status: str
    side: str


@dataclass(frozen=True)
class SweepReport:
    criterion: str
    group: str | None
    parameter: Parameter
    current: float
    start: float
    stop: float
    points: list[SweepPoint]
    winner_changes: list[SweepWinnerChange]
    dropouts: list[Dropout]
    dropout_count: int
    warnings: list[Notice]


def run_sweep(scope: Scope, problem_id: str, version: int, request: SweepRequest) -> SweepReport:
    """Move one weight or level of an evaluation, and report leaders, winners and dropouts."""
    inputs = find_frozen_inputs(scope, problem_id, version)
    model, parameter = inputs.model, request.parameter
    if request.criterion not in model.tree.keys:
        groups = model.tree.group_keys
        raise InvalidError.at(
            "/criterion", unknown_criterion(request.criterion, model.keys, groups)
        )
    node = model.tree.keys.index(request.criterion)
    search = MAX_WINNER_CHANGES * _SCORES_A_CHANGE * inputs.size
    check_repeated_work(
        scope.settings,
        "steps",
        request.steps,
        _RANKINGS_A_STEP * (inputs.work + group_work(model, inputs.size)),
        least=MIN_STEPS,
        besides=search + sweep_work(model, node, inputs.size),
    )
    values, keys = inputs.matrix.values, inputs.matrix.keys
    start, stop = sweep_range(model, values, node, parameter, request.start, request.stop)
    sweep = Sweep(model, values, keys, node, parameter, start, stop)
    changes, is_complete = sweep.winner_changes(MAX_WINNER_CHANGES)
    dropouts = sweep.dropouts()
    obstacle = find_obstacle(model, node) if parameter == "weight" else None
    warnings = [obstacle.warning] if obstacle else []
    if not is_complete:
        detail = "The winner changes too often to list. Narrow the range to see the other changes."
        warnings.append(Notice("too_many_changes", detail, request.criterion))
    return SweepReport(
        criterion=request.criterion,
        group=model.tree.parent_key(node),
        parameter=parameter,
        current=sweep.current,
        start=start,
        stop=stop,
        points=_points(inputs, sweep, request),
        winner_changes=[
            SweepWinnerChange(
                change.value, inputs.winner_keys(change.before), inputs.winner_keys(change.after)
            )
            for change in changes
        ],
        dropouts=[
            Dropout(
                key=keys[row],
                value=float(dropouts.values[place]),
                status=STATUSES[dropouts.statuses[place]],
                side="above" if dropouts.is_out_above[place] else "below",
            )
            for place, row in enumerate(dropouts.rows[:MAX_DROPOUTS].tolist())
        ],
        dropout_count=len(dropouts.rows),
        warnings=warnings,
    )


def _points(inputs: FrozenInputs, sweep: Sweep, request: SweepRequest) -> list[SweepPoint]:
    """List the leaders at each step, along with those who lead at any other step.

    Each step is ranked twice, so that the rankings need not all be held in memory.
    """
    steps = sweep.points(request.steps)
    tops = [_first_rows(sweep.ranking_at(value), request.top) for value in steps]
    by_place = (top[place] for place in range(request.top) for top in tops if place < len(top))
    followed = list(dict.fromkeys([*_first_rows(inputs.ranking, request.top), *by_place]))
    identities = dict(zip(followed, inputs.identify(followed), strict=True))
    points = []
    for value, top in zip(steps, tops, strict=True):
        ranking = sweep.ranking_at(value)
        is_listed = np.zeros(inputs.size, np.bool_)
        is_listed[followed[:MAX_FOLLOWED] + top] = True
        rows = ranking.order[is_listed[ranking.order]].tolist()
        leaders = describe_outcomes(ranking, rows, [identities[row] for row in rows])
        points.append(SweepPoint(value, ranking.counts, leaders))
    return points


def _first_rows(ranking: Ranking, top: int) -> list[int]:
    rows: list[int] = ranking.order[: min(top, ranking.counts.ranked)].tolist()
    return rows
