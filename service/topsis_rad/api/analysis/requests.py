"""The request bodies and queries of the analyses."""

from topsis_rad.api.common_schemas import ValueChangeSchema
from topsis_rad.api.plumbing.fields import Boolean, Choice, Integer, Key, List, Map, Number
from topsis_rad.api.plumbing.schemas import PageQuerySchema, RequestSchema
from topsis_rad.api.problems.bulk_lists import BulkList
from topsis_rad.api.rankings.schemas import RankingAlternativeSchema
from topsis_rad.engine.analysis.robustness.sampling import (
    MAX_LEVEL_SPREAD,
    WEIGHT_DISTRIBUTIONS,
    Sampling,
)
from topsis_rad.engine.analysis.sweep import PARAMETERS
from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.model import NORMALIZATIONS
from topsis_rad.operations.analysis.reversals import ReversalQuery
from topsis_rad.operations.analysis.stability import StabilityQuery
from topsis_rad.operations.analysis.sweeps import MIN_STEPS, SweepRequest
from topsis_rad.operations.analysis.what_if import WhatIfRequest

_MAX_TOP = 20


class LevelChangeSchema(RequestSchema):
    veto = Number()
    desired = Number()
    if_missing = Number("Null removes it.", allow_none=True)
    upper_desired = Number("For a target.", allow_none=True)
    upper_veto = Number("For a target.", allow_none=True)
    optional = Boolean(if_null=bool)


class WhatIfRequestSchema(RequestSchema):
    target = WhatIfRequest

    method = Choice(METHODS, "By default the evaluation's.")
    normalization = Choice(
        NORMALIZATIONS, "For `topsis`. By default the evaluation's, or `vector`."
    )
    weights = Map(
        Number(least=0),
        "For every criterion and group, in any unit, as in a profile. By default the evaluation's.",
    )
    levels = Map(LevelChangeSchema, "By criterion key. Any level that is left out stays.")
    add = BulkList(RankingAlternativeSchema, "Alternatives that the evaluation lacks.")
    update = List(ValueChangeSchema, "Other values for alternatives that it has.")
    remove = List(Key(), "The keys of alternatives to leave out.")
    group_minimums = Map(Number(least=0, most=1), "All of them, in place of the evaluation's.")
    tie_breakers = List(Key(), "All of them, in place of the evaluation's.")


class SweepRequestSchema(RequestSchema):
    target = SweepRequest

    criterion = Key("A criterion, or for `weight` a group too.", required=True)
    parameter = Choice(
        PARAMETERS,
        "A `weight` is a share among its siblings, from 0 to 1, and they keep their proportions. "
        "Only a target has the upper levels.",
        load_default=SweepRequest.parameter,
    )
    start = Number("By default 0 for a weight, and for a level the low end of its useful range.")
    stop = Number("By default 1 for a weight, and for a level the high end of its useful range.")
    steps = Integer(
        "How many points, with both ends.",
        least=MIN_STEPS,
        most=201,
        load_default=SweepRequest.steps,
    )
    top = Integer(
        "How many lead at each point.", least=1, most=_MAX_TOP, load_default=SweepRequest.top
    )


class StabilityQuerySchema(RequestSchema):
    target = StabilityQuery

    top = Integer(
        "Those with this rank or better must keep their places.",
        least=1,
        load_default=StabilityQuery.top,
    )


class RobustnessRequestSchema(RequestSchema):
    target = Sampling

    samples = Integer(least=1, most=1_000_000, load_default=Sampling.samples)
    seed = Integer("The same seed gives the same answer.", most=2**53, load_default=Sampling.seed)
    weight_distribution = Choice(
        WEIGHT_DISTRIBUTIONS,
        "`around` the evaluation's weights, or `uniform` over all weights that sum to 1, as in "
        "SMAA. Each criterion and group is drawn among its siblings. A weight of 0 stays 0.",
        load_default=Sampling.weight_distribution,
    )
    weight_spread = Number(
        "For `around`: each weight is multiplied by a uniform draw from 1 ± this.",
        least=0,
        most=1,
        load_default=Sampling.weight_spread,
    )
    level_spread = Number(
        "Each veto and desired level moves by a uniform draw from ± this share of their gap. "
        "A target has such a pair on each side. Gates and group minimums stay.",
        least=0,
        most=MAX_LEVEL_SPREAD,
        load_default=Sampling.level_spread,
    )
    top = Integer("How many ranks to count.", least=1, most=_MAX_TOP, load_default=Sampling.top)


class ReversalQuerySchema(PageQuerySchema):
    target = ReversalQuery

    top = Integer(
        "A reversal counts if the alternative that is passed had this rank or better.",
        least=1,
        load_default=ReversalQuery.top,
    )
