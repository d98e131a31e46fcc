"""The queries and replies of the overview and the scorecard."""

from topsis_rad.api.common_schemas import (
    EXAMPLE_SCALE_ID,
    EXAMPLE_TIME,
    CalendarSchema,
    CountsSchema,
    ResultSchema,
)
from topsis_rad.api.comparisons.schemas import ComparisonSummarySchema
from topsis_rad.api.evaluations.schemas import StandingCountSchema
from topsis_rad.api.plumbing.fields import (
    Boolean,
    DataclassList,
    Date,
    Integer,
    Key,
    List,
    Number,
    Object,
    Text,
    Timestamp,
)
from topsis_rad.api.plumbing.schemas import PageQuerySchema, PageSchema, ResponseSchema
from topsis_rad.operations.overview.scorecard import ScorecardQuery


class ScorecardQuerySchema(PageQuerySchema):
    target = ScorecardQuery

    key = Key("The supplier's key, as its alternatives have it in each problem.", required=True)


class ReadFailureSchema(ResponseSchema):
    code = Text("`damaged` or `format_newer`. More codes may come.", example="format_newer")
    detail = Text("The cause and the cure.", example="The evaluation's manifest has a new format.")


def _error() -> Object:
    description = "Why the problem cannot be read. All but its id and name are then null."
    return Object(ReadFailureSchema, description, allow_none=True)


class LatestEvaluationSchema(ResponseSchema):
    version = Integer(example=2)
    period = Text("Null with no calendar.", example="2026-Q2", allow_none=True)
    as_of = Date("The date that the data speaks of.", example="2026-06-30")
    label = Text(example="Q2 2026", allow_none=True)
    method = Text(example="topsis_rad")
    scale_id = Text(example=EXAMPLE_SCALE_ID)
    corrects = Integer("The version that it corrects.", example=None, allow_none=True)
    created_at = Timestamp(example=EXAMPLE_TIME)


class LeaderSchema(ResponseSchema):
    key = Text(example="S-001")
    name = Text(example="Alder Castings", allow_none=True)
    score = Number(example=0.75)
    standing = Text(example="Preferred", allow_none=True)
    tied = Boolean(
        "Whether others share first place. This is then just the first of them by key.",
        example=False,
    )


class LatestComparisonSchema(ResponseSchema):
    base_version = Integer("The version in force before the latest.", example=1)
    comparable = Boolean("Whether the two are on one scale.", example=True)
    summary = Object(ComparisonSummarySchema, "As `compareEvaluations` gives it by default.")


class ProblemOverviewSchema(ResponseSchema):
    id = Text(example="prb_5f1c0e7a92b34d68a0c1")
    name = Text(example="Machined castings")
    calendar = Object(CalendarSchema, allow_none=True)
    latest = Object(LatestEvaluationSchema, "Null if none is in force.", allow_none=True)
    leader = Object(LeaderSchema, "Null unless `latest` ranked someone.", allow_none=True)
    counts = Object(CountsSchema, "Of `latest`.", allow_none=True)
    standing_counts = List(StandingCountSchema, "Of `latest`, highest first.", allow_none=True)
    comparison = Object(LatestComparisonSchema, "Null with no earlier one.", allow_none=True)
    data_changed = Boolean(
        "Whether, since `latest`, an alternative came or went, a stored value changed, a period "
        "went stale or a later one has observations. With no `latest`, whether there is any data.",
        example=False,
        allow_none=True,
    )
    stale_periods = Integer("How many periods are `stale`.", example=0, allow_none=True)
    unevaluated_periods = Integer(
        "How many have ended with observations and no evaluation.", example=0, allow_none=True
    )
    error = _error()


class OverviewPageSchema(PageSchema):
    items = DataclassList(ProblemOverviewSchema, "The oldest problem first.")


class ScorecardEntrySchema(ResponseSchema):
    problem_id = Text(example="prb_5f1c0e7a92b34d68a0c1")
    problem_name = Text(example="Machined castings")
    version = Integer("The latest evaluation in force, if any.", example=2, allow_none=True)
    period = Text("Null with no calendar.", example="2026-Q2", allow_none=True)
    as_of = Date("The date that the data speaks of.", example="2026-06-30", allow_none=True)
    label = Text(example="Q2 2026", allow_none=True)
    ranked_count = Integer("How many that evaluation ranked.", example=12, allow_none=True)
    result = Object(ResultSchema, "Null if the supplier is not evaluated yet.", allow_none=True)
    previous_version = Integer("The one in force before, if any.", example=1, allow_none=True)
    comparable = Boolean("Whether the two are on one scale.", example=True, allow_none=True)
    score_change = Number(
        "Null unless comparable and ranked in both.", example=0.05, allow_none=True
    )
    rank_change = Integer(
        "A climb is negative. Null unless ranked in both.",
        least=-(2**31),
        example=-1,
        allow_none=True,
    )
    standing_change = Text(
        "`up`, `down` or null, as in a comparison.", example="up", allow_none=True
    )
    error = _error()


class ScorecardPageSchema(PageSchema):
    items = DataclassList(ScorecardEntrySchema, "The oldest problem first.")
