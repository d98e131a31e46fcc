"""The rules of every released engine, so that what it scored can always be scored again."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from topsis_rad.arrays import Floats
from topsis_rad.engine import ENGINE_VERSION
from topsis_rad.engine.kernel import score_groups
from topsis_rad.engine.model import Model
from topsis_rad.engine.ranking import Ranking, rank
from topsis_rad.engine.reasons import Reasons, find_reasons
from topsis_rad.engine.rules import build_model
from topsis_rad.engine.scale import Scale
from topsis_rad.engine.standings import Standing, count_standings, name_standings


@dataclass(frozen=True, kw_only=True)
class EngineRelease:
    """The steps that decide a stored evaluation's scores, ranks, reasons and standings."""

    build_model: Callable[..., Model]
    rank: Callable[[Model, Floats, Sequence[str]], Ranking]
    score_groups: Callable[[Scale, Floats], Floats]
    find_reasons: Callable[[Model, Floats, Floats], dict[int, Reasons]]
    name_standings: Callable[[Sequence[Standing], Floats], list[str | None]]
    count_standings: Callable[[Sequence[Standing], Floats], list[tuple[str, int]]]


CURRENT_ENGINE = EngineRelease(
    build_model=build_model,
    rank=rank,
    score_groups=score_groups,
    find_reasons=find_reasons,
    name_standings=name_standings,
    count_standings=count_standings,
)

# Never remove one. Before changing what a step gives, keep its old code here for the versions that
# used it: `replace(CURRENT_ENGINE, rank=...)`. The tests of released bundles fail until then.
_RELEASED = {"1": CURRENT_ENGINE}

ENGINES: Mapping[str, EngineRelease] = {**_RELEASED, ENGINE_VERSION: CURRENT_ENGINE}


def engine_for_reading(version: str) -> EngineRelease:
    """The engine of that version. Today's stands in for an unknown one."""
    return ENGINES.get(version, CURRENT_ENGINE)
