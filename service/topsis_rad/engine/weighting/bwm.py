"""The linear best-worst method: weights from comparisons with the best and the worst criterion."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.notices import Notice
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.text import number, quote


@dataclass(frozen=True)
class BestWorst:
    """The most and least important criteria, and how each criterion is rated against them."""

    best: str
    worst: str
    best_to_others: dict[str, float]
    others_to_worst: dict[str, float]


@dataclass(frozen=True)
class BwmWeights:
    """The weights, and `xi`: the most by which they miss a rating."""

    weights: dict[str, float]
    xi: float
    warnings: list[Notice]


def bwm_weights(ratings: BestWorst) -> BwmWeights:
    """Check the ratings, and return the weights that fit them best."""
    refuse(_coverage_faults(ratings))
    refuse(_rating_faults(ratings))
    solved, xi = _solve(ratings)
    weights = {key: solved[key] for key in ratings.best_to_others}
    return BwmWeights(weights, xi, list(_warnings(ratings)))


def _solve(ratings: BestWorst) -> tuple[dict[str, float], float]:
    """The weights with the least xi, the largest |w_a - rating * w_b| over all the ratings."""
    import highspy  # here, so that a worker that is never asked does not load the solver

    keys = sorted(ratings.best_to_others)  # so that the order of the maps changes no digit
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    weights = {key: solver.addVariable() for key in keys}
    xi = solver.addVariable()
    for key, weight in weights.items():
        for error in (
            weights[ratings.best] - ratings.best_to_others[key] * weight,
            weight - ratings.others_to_worst[key] * weights[ratings.worst],
        ):
            solver.addConstr(error <= xi)
            solver.addConstr(error >= -xi)
    solver.addConstr(solver.qsum(weights.values()) == 1)
    solver.minimize(xi)
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS found no optimum: {solver.getModelStatus()}")
    *found, least = (np.maximum(solver.getSolution().col_value, 0.0) + 0.0).tolist()
    return dict(zip(keys, found, strict=True)), round(least, 12)


def _coverage_faults(ratings: BestWorst) -> Iterator[Fault]:
    named = [ratings.best, ratings.worst, *ratings.best_to_others, *ratings.others_to_worst]
    for field in ("best_to_others", "others_to_worst"):
        for key in dict.fromkeys(named):
            if key not in getattr(ratings, field):
                yield Fault(
                    pointer(field, key),
                    f"{field} leaves out {quote(key)}. Both maps must rate every criterion, the "
                    "best and the worst included.",
                )


def _rating_faults(ratings: BestWorst) -> Iterator[Fault]:
    best, worst = ratings.best, ratings.worst
    if best == worst and len(ratings.best_to_others) > 1:
        yield Fault("/worst", f"{quote(best)} is both best and worst. Name two criteria.")
        return
    for field, role, key in (("best_to_others", "best", best), ("others_to_worst", "worst", worst)):
        if (rating := getattr(ratings, field)[key]) != 1:
            yield Fault(
                pointer(field, key),
                f"The {role} criterion, {quote(key)}, is rated {number(rating)} against itself "
                f"in {field}. Set that to 1.",
            )
    one, other = ratings.best_to_others[worst], ratings.others_to_worst[best]
    if one != other:
        yield Fault(
            pointer("others_to_worst", best),
            f"{quote(best)} over {quote(worst)} is {number(one)} in best_to_others and "
            f"{number(other)} in others_to_worst. It is one judgement, so make them equal.",
        )


def _warnings(ratings: BestWorst) -> Iterator[Notice]:
    widest = ratings.best_to_others[ratings.worst]
    for key, rating in ratings.best_to_others.items():
        if (highest := max(rating, ratings.others_to_worst[key])) > widest:
            yield Notice(
                "inconsistent_judgements",
                f"{quote(key)} has a rating of {number(highest)}, more than the {number(widest)} "
                "of the best over the worst. Lower it, or choose the best and the worst again.",
                key,
            )
