"""Weights from a buyer's judgements. Nothing is read or stored."""

from dataclasses import dataclass, field

from topsis_rad.engine.weighting.ahp import AhpWeights, ahp_weights
from topsis_rad.engine.weighting.bwm import BestWorst, BwmWeights, bwm_weights
from topsis_rad.engine.weighting.roc import roc_weights
from topsis_rad.operations.limits import check_size
from topsis_rad.settings import Settings


@dataclass(frozen=True)
class RocRequest:
    order: list[str]
    ties: list[list[str]] = field(default_factory=list)


@dataclass(frozen=True)
class RocWeights:
    weights: dict[str, float]


@dataclass(frozen=True)
class AhpRequest:
    criteria: list[str]
    comparisons: list[list[float]]


def weigh_by_roc(settings: Settings, request: RocRequest) -> RocWeights:
    check_size(settings, criteria=len(request.order))
    weights = roc_weights(request.order, request.ties)
    return RocWeights(dict(zip(request.order, weights.tolist(), strict=True)))


def weigh_by_ahp(settings: Settings, request: AhpRequest) -> AhpWeights:
    check_size(settings, criteria=len(request.criteria))
    return ahp_weights(request.criteria, request.comparisons)


def weigh_by_bwm(settings: Settings, ratings: BestWorst) -> BwmWeights:
    check_size(settings, criteria=len(ratings.best_to_others))
    return bwm_weights(ratings)
