"""The request and reply of a ranking that is not stored."""

from topsis_rad.api.common_schemas import (
    LevelInputSchema,
    ResultSchema,
    ScoringSchema,
    criteria_input,
    group_minimums_input,
    groups_input,
    method_input,
    name_input,
    normalization_input,
    standings_input,
    tie_breakers_input,
    weights_input,
)
from topsis_rad.api.plumbing.fields import DataclassList, Key, Map, Number, Object
from topsis_rad.api.plumbing.schemas import RequestSchema
from topsis_rad.api.problems.bulk_lists import BulkList
from topsis_rad.operations.evaluations.rankings import RankingRequest
from topsis_rad.operations.problems.scoring_rules import InlineProfile


class RankingAlternativeSchema(RequestSchema):
    key = Key("Unique among the alternatives.", required=True)
    name = name_input("For display.", allow_none=True)
    values = Map(
        Number(allow_none=True), "By criterion key. Absent or null is missing.", required=True
    )


class RankingProfileSchema(RequestSchema):
    target = InlineProfile

    levels = Map(LevelInputSchema, "For every criterion, by key. `topsis` needs none.")
    weights = weights_input()
    standings = standings_input()
    group_minimums = group_minimums_input()
    tie_breakers = tie_breakers_input()


class RankingRequestSchema(RequestSchema):
    target = RankingRequest

    criteria = criteria_input()
    alternatives = BulkList(RankingAlternativeSchema, required=True)
    method = method_input()
    normalization = normalization_input()
    profile = Object(
        RankingProfileSchema, "`topsis` needs none, and takes only its weights and tie breakers."
    )
    groups = groups_input()


class RankingSchema(ScoringSchema):
    items = DataclassList(ResultSchema, "The ranked by rank, then the vetoed, then the incomplete.")
