"""The replies of the analyses."""

from topsis_rad.api.common_schemas import EXAMPLE_WEIGHTS, CountsSchema, NoticeSchema
from topsis_rad.api.comparisons.schemas import ComparisonSchema
from topsis_rad.api.plumbing.fields import (
    Boolean,
    DataclassList,
    Integer,
    List,
    Map,
    Number,
    Object,
    Text,
)
from topsis_rad.api.plumbing.schemas import PageSchema, ResponseSchema
from topsis_rad.engine.analysis.ties import MAX_NAMED_WINNERS
from topsis_rad.operations.analysis.sweeps import MAX_DROPOUTS, MAX_FOLLOWED


def _key_or_null(description: str, example: str | None = None) -> Text:
    return Text(description, example=example, allow_none=True)


class WhatIfSchema(ComparisonSchema):
    method = Text("Of the changed ranking, which is the target.", example="topsis_rad")
    normalization = Text("Null unless the method is `topsis`.", example=None, allow_none=True)
    weights = Map(
        Number(), "Of the changed ranking, rescaled to sum to 1.", example=EXAMPLE_WEIGHTS
    )
    counts = Object(CountsSchema, "Of the changed ranking.")
    warnings = List(NoticeSchema, example=[])


class PlacingSchema(ResponseSchema):
    key = Text(example="S-001")
    name = Text(example="Alder Castings", allow_none=True)
    status = Text("`ranked`, `vetoed` or `incomplete`.", example="ranked")
    rank = Integer("Null unless ranked.", example=1, allow_none=True)
    score = Number("Null unless ranked.", example=0.75, allow_none=True)


class WinnerGroupSchema(ResponseSchema):
    count = Integer("How many share the first rank. 0 if nobody is ranked.", example=1)
    keys = List(Text(), f"The first {MAX_NAMED_WINNERS} of them.", example=["S-001"])


class SweepPointSchema(ResponseSchema):
    value = Number(example=0.6)
    counts = Object(CountsSchema)
    leaders = DataclassList(
        PlacingSchema,
        f"In this point's order: its `top`, and up to {MAX_FOLLOWED} that are in the `top` at any "
        "point or in the evaluation, so that each can be drawn as a line.",
    )


class WinnerChangeSchema(ResponseSchema):
    value = Number("The exact point, whatever the steps.", example=0.25)
    before = Object(WinnerGroupSchema, "On the side of `start`.")
    after = Object(WinnerGroupSchema, "On the side of `stop`.")


class DropoutSchema(ResponseSchema):
    key = Text(example="S-002")
    value = Number(
        "The last value at which it is ranked, or a weight of 0 or 1 if it is out only there.",
        example=125,
    )
    status = Text("What it is beyond that value: `vetoed` or `incomplete`.", example="vetoed")
    side = Text("Where it has that status: `above` or `below` the value.", example="below")


class SweepSchema(ResponseSchema):
    criterion = Text(example="price")
    group = _key_or_null("The group that it is in, if any.")
    parameter = Text("`weight`, or the name of a level.", example="weight")
    current = Number("Its value in the evaluation.", example=0.6)
    start = Number(example=0)
    stop = Number(example=1)
    points = DataclassList(SweepPointSchema)
    winner_changes = DataclassList(WinnerChangeSchema, "From `start` to `stop`.")
    dropouts = DataclassList(
        DropoutSchema,
        f"Those ranked in only a part of the range: the first {MAX_DROPOUTS:,} to leave. One that "
        "is out on both sides is listed for each.",
        example=[],
    )
    dropout_count = Integer("How many there are in all.", example=0)
    warnings = List(NoticeSchema, example=[])


class MinimumCrossingSchema(ResponseSchema):
    key = Text("The alternative that crosses the minimum.", example="S-001")
    status = Text("What it is past that end: `vetoed` or `ranked`.", example="vetoed")
    group = Text(example="technical")
    minimum = Number(example=0.5)


class WeightStabilitySchema(ResponseSchema):
    criterion = Text("The key of a criterion or a group.", example="price")
    is_group = Boolean(example=False)
    group = _key_or_null("The group that it is in, if any.")
    weight = Number("Its share among its siblings in the evaluation.", example=0.6)
    lower = Number("The leaders hold strictly between `lower` and `upper`.", example=0.25)
    upper = Number(example=1)
    challenger_below = _key_or_null("Who overtakes below `lower`, if anyone.", "S-002")
    challenger_above = _key_or_null("Who overtakes above `upper`, if anyone.")
    displaced_below = _key_or_null("The leader that loses its place below `lower`.", "S-001")
    displaced_above = _key_or_null("The leader that loses its place above `upper`.")
    minimum_below = Object(
        MinimumCrossingSchema, "Null unless a group's minimum sets `lower`.", allow_none=True
    )
    minimum_above = Object(
        MinimumCrossingSchema, "Null unless a group's minimum sets `upper`.", allow_none=True
    )


class StabilitySchema(ResponseSchema):
    top = Integer(example=1)
    items = DataclassList(WeightStabilitySchema, "The criteria in their order, then the groups.")
    warnings = List(NoticeSchema, example=[])


class SamplingSchema(ResponseSchema):
    samples = Integer(example=1000)
    seed = Integer(most=2**53, example=0)
    weight_distribution = Text("`around` or `uniform`.", example="around")
    weight_spread = Number("It has no effect under `uniform`.", example=0.2)
    level_spread = Number(example=0)
    top = Integer(example=1)


class FrequencySchema(ResponseSchema):
    share = Number("Of the samples, from 0 to 1.", example=0.9)
    standard_error = Number(example=0.0095)


class AlternativeRobustnessSchema(PlacingSchema):
    ranks = List(FrequencySchema, "How often it takes rank 1, rank 2 and so on, up to `top`.")
    in_top = Object(FrequencySchema, "How often it takes any of those.")
    vetoed = Object(FrequencySchema, "How often it is vetoed.")


class RobustnessSchema(PageSchema):
    sampling = Object(SamplingSchema, "The request, with its defaults.")
    items = DataclassList(
        AlternativeRobustnessSchema,
        "Every alternative with its stored placing, by how often it is first, then second, and on.",
    )
    warnings = List(NoticeSchema, "What was not drawn as asked, or has no effect.", example=[])


class ReversalSchema(ResponseSchema):
    key = Text("The alternative that is removed.", example="S-003")
    name = Text(example="Cedar Forge", allow_none=True)
    rank = Integer("Its rank in the evaluation.", example=3)
    reversals = Integer("Pairs of the others whose strict order flips.", most=2**53, example=1)
    displaced = _key_or_null("The best-placed alternative that is passed.", "S-001")
    challenger = _key_or_null("The best of those that pass it.", "S-002")
    changes_winner = Boolean("Whether the best of the others changes.", example=True)
    winners_before = Object(WinnerGroupSchema, "The best of the others in the evaluation.")
    winners_after = Object(WinnerGroupSchema, "The best of the others after the removal.")


class ReversalSummarySchema(ResponseSchema):
    removals = Integer("The ranked alternatives, each of which could be removed.", example=3)
    reordering = Integer("Removals that cause a reversal.", example=1)
    changing_winner = Integer("Removals that change the best of the others.", example=1)


class ReversalAuditSchema(PageSchema):
    fixed_scale = Boolean("If so, no removal can change any other score.", example=False)
    top = Integer(example=100)
    summary = Object(ReversalSummarySchema)
    items = DataclassList(
        ReversalSchema, "Those that change the winner, then the rest; each by rank."
    )
    warnings = List(NoticeSchema, "`top_only` if `top` leaves some pairs unaudited.", example=[])
