"""The requests and replies of evaluations and their results."""

from typing import ClassVar

from topsis_rad.api.committees.evaluators.schemas import EvaluatorSchema
from topsis_rad.api.common_schemas import (
    EXAMPLE_DIGEST,
    EXAMPLE_TIME,
    CalendarSchema,
    CriterionSchema,
    GroupSchema,
    ResultSchema,
    ScoringSchema,
    ValueChangeSchema,
    allow_unrated_input,
    attribute_input,
    method_input,
    name_input,
    normalization_input,
    search_input,
)
from topsis_rad.api.plumbing.fields import (
    Boolean,
    Choice,
    DataclassList,
    Date,
    Integer,
    Key,
    List,
    Number,
    Object,
    PeriodName,
    Text,
    Timestamp,
)
from topsis_rad.api.plumbing.schemas import (
    PageQuerySchema,
    PageSchema,
    RequestSchema,
    ResponseSchema,
)
from topsis_rad.api.problems.profiles.schemas import ProfileSchema
from topsis_rad.engine.ranking import STATUSES
from topsis_rad.operations.evaluations.evaluating import EvaluationRequest
from topsis_rad.operations.evaluations.manifests import Exclusion
from topsis_rad.operations.evaluations.reading import ResultQuery


class ExclusionInputSchema(RequestSchema):
    target = Exclusion

    key = Key("The alternative's key.", required=True)
    reason = Text("Why it is left out.", least=1, required=True)


class EvaluationCreateSchema(RequestSchema):
    target = EvaluationRequest

    method = method_input()
    normalization = normalization_input()
    profile_id = Text(
        "May be left out where the problem has exactly one profile. `topsis` needs none, and "
        "takes only the weights and tie breakers of one that is named."
    )
    label = name_input("Such as the quarter or the tender.", allow_none=True)
    as_of = Date("The date that the data speaks of. By default today, in UTC.")
    period = PeriodName(
        "For a problem with a calendar. `as_of` is then its last day. By default the period of "
        "`as_of`."
    )
    corrects = Integer(
        "Score this version again under its own date, rules and stored values, with its period's "
        "observations and marks as they are now. The new version takes its place.",
        least=1,
    )
    reason = Text("What was wrong. A correction needs it.", least=1)
    update = List(ValueChangeSchema, "For a correction: stored values to change in it alone.")
    restates = Integer("Score this version's data, not today's, and keep its `as_of`.", least=1)
    exclude = List(  # type: ignore[assignment]
        ExclusionInputSchema,
        "Alternatives to leave out of this evaluation. A correction or a restatement keeps its "
        "original's too.",
    )
    allow_unrated = allow_unrated_input()


class ResultQuerySchema(PageQuerySchema):
    target = ResultQuery

    status = Choice(STATUSES, "Only results with this status.")
    standing = Key("Only results with this standing.")
    key = Key("Only the result of the alternative with this key.")
    search = search_input("key or name, as it was then,")
    attribute = attribute_input()


class CriterionScaleSchema(ResponseSchema):
    not_in_old_records = ("upper_best", "upper_worst")

    criterion = Text(example="price")
    best = Number(example=80)
    worst = Number(example=120)
    divisor = Number(example=40)
    upper_best = Number("A target's best on its upper side.", example=None, allow_none=True)
    upper_worst = Number("A target's worst on its upper side.", example=None, allow_none=True)


class StandingCountSchema(ResponseSchema):
    name = Text(example="Preferred")
    count = Integer(example=1)


class ResultPageSchema(PageSchema):
    items = DataclassList(ResultSchema, "The ranked by rank, then the vetoed, then the incomplete.")


class ObservationsReadSchema(ResponseSchema):
    criteria = List(Text(), "The criteria that were formed from them.", example=["on_time"])
    count = Integer("How many were in the window.", example=412)
    left_out = Integer("How many alternatives had their first one later.", example=0)
    digest = Text("SHA-256 over them, as they are stored.", example=EXAMPLE_DIGEST)


class RatingsReadSchema(ResponseSchema):
    criteria = List(Text(), "The criteria that were formed from them.", example=["method"])
    evaluators = List(EvaluatorSchema, "As they were.")
    count = Integer("How many there were on those criteria, abstentions included.", example=48)
    abstentions = Integer(example=1)
    outstanding = Integer("How many were still owed.", example=0)
    moderations = Integer(example=1)
    digest = Text("SHA-256 over the marks, comments and moderations.", example=EXAMPLE_DIGEST)


class ExclusionSchema(ResponseSchema):
    key = Text(example="S-005")
    reason = Text(example="The bid was withdrawn.")


class EvaluationSummarySchema(ScoringSchema):
    not_in_old_records: ClassVar[tuple[str, ...]] = (
        "groups",
        "calendar",
        "period",
        "corrects",
        "reason",
        "observations",
        "ratings",
        "excluded",
        "in_force",
        "withdrawn",
    )

    problem_id = Text(example="prb_5f1c0e7a92b34d68a0c1")
    version = Integer("Counts 1, 2, 3 in each problem, with no gap.", example=1)
    label = Text(example="Q1 2026", allow_none=True)
    as_of = Date("The date that the data speaks of.", example="2026-03-31")
    created_at = Timestamp(example=EXAMPLE_TIME)
    created_by = Text("The name of the API key, if one was used.", example="erp", allow_none=True)
    criteria = List(CriterionSchema, "As they were.")
    groups = List(GroupSchema, "As they were.", example=[])
    scale = List(CriterionScaleSchema, "What each criterion that counts was measured against.")
    profile = Object(ProfileSchema, "A frozen copy.", allow_none=True)
    restates = Integer("The version whose data this scores again.", example=None, allow_none=True)
    calendar = Object(CalendarSchema, "As it was.", example=None, allow_none=True)
    period = Text("The one that `as_of` falls in, given a calendar.", example=None, allow_none=True)
    corrects = Integer("The version whose place this takes.", example=None, allow_none=True)
    reason = Text("Why that version was corrected.", example=None, allow_none=True)
    observations = Object(
        ObservationsReadSchema, "Null if it read none.", example=None, allow_none=True
    )
    ratings = Object(RatingsReadSchema, "Null if it read none.", example=None, allow_none=True)
    excluded = List(ExclusionSchema, "The alternatives that it left out, by key.", example=[])
    standing_counts = List(StandingCountSchema, "From the highest standing down.")
    engine_version = Text("The version of the arithmetic that scored it.", example="1")
    inputs_digest = Text("SHA-256 over the alternatives.", example=EXAMPLE_DIGEST)
    results_digest = Text("SHA-256 over the results.", example=EXAMPLE_DIGEST)
    previous_digest = Text("The digest of the version before.", example=None, allow_none=True)
    digest = Text("SHA-256 over all of the above.", example=EXAMPLE_DIGEST)
    in_force = Boolean(
        "In the list only: whether `latest`, histories and comparisons follow it today.",
        example=True,
    )
    withdrawn = Boolean("In the list only.", example=False)


class EvaluationSchema(EvaluationSummarySchema):
    class Meta(ResponseSchema.Meta):
        exclude = ("in_force", "withdrawn")

    results = Object(ResultPageSchema, "The first page. `listResults` takes its `next_cursor`.")


class EvaluationPageSchema(PageSchema):
    items = List(EvaluationSummarySchema)
