"""The queries and replies of the audit trail."""

from topsis_rad.api.committees.decisions.schemas import DecisionSchema
from topsis_rad.api.committees.evaluators.schemas import EvaluatorSchema
from topsis_rad.api.committees.ratings.schemas import ModerationSchema, RatingSchema
from topsis_rad.api.common_schemas import EXAMPLE_TIME
from topsis_rad.api.evaluations.schemas import EvaluationSummarySchema
from topsis_rad.api.periods.observations.schemas import ObservationCountsSchema, ObservationSchema
from topsis_rad.api.periods.schemas import WithdrawalSchema
from topsis_rad.api.plumbing.fields import (
    Choice,
    DataclassList,
    Date,
    Integer,
    Key,
    Object,
    Text,
    Timestamp,
)
from topsis_rad.api.plumbing.schemas import PageQuerySchema, PageSchema, ResponseSchema
from topsis_rad.api.problems.alternatives.schemas import AlternativeSchema, BatchCountsSchema
from topsis_rad.api.problems.profiles.schemas import ProfileSchema
from topsis_rad.api.problems.schemas import ProblemSchema
from topsis_rad.operations.access.audit_reader import AuditChangeQuery, EventQuery
from topsis_rad.operations.access.audit_writer import ACTIONS

_EXAMPLE_PROBLEM_ID = "prb_5f1c0e7a92b34d68a0c1"


class EventQuerySchema(PageQuerySchema):
    target = EventQuery

    problem_id = Key("Only events of this problem, which may have been deleted.")
    action = Choice(
        ACTIONS, "Only events with this action. `problem.created` also finds `problem.imported`."
    )
    actor = Key("Only what the API key with this name did.")
    since = Date("Only events on this day, in UTC, or later.")
    until = Date("Only events on this day, in UTC, or earlier.")


class AuditChangeQuerySchema(PageQuerySchema):
    target = AuditChangeQuery

    key = Key("Only the change to the alternative with this key.")


class ApiKeySummarySchema(ResponseSchema):
    not_in_old_records = ("problem_id", "evaluator_id")

    workspace = Text(example="default")
    name = Text(example="erp")
    role = Text(example="editor")
    prefix = Text("The key's first characters.", example="trk_4be07c")
    created_at = Timestamp(example=EXAMPLE_TIME)
    expires_at = Timestamp(example=None, allow_none=True)
    revoked_at = Timestamp(example=None, allow_none=True)
    problem_id = Text("For an evaluator's key.", example=None, allow_none=True)
    evaluator_id = Text("For an evaluator's key.", example=None, allow_none=True)


class AuditStateSchema(ResponseSchema):
    """The field that the event's action names is set, and for an import all that it made."""

    not_in_old_records = (
        "observation",
        "observations",
        "withdrawal",
        "evaluator",
        "ratings",
        "moderation",
        "decision",
    )

    problem = Object(ProblemSchema, allow_none=True)
    alternative = Object(AlternativeSchema, allow_none=True, example=None)
    profile = Object(ProfileSchema, allow_none=True, example=None)
    evaluation = Object(EvaluationSummarySchema, allow_none=True, example=None)
    observation = Object(ObservationSchema, allow_none=True, example=None)
    observations = Object(
        ObservationCountsSchema,
        "What a batch did. `listAuditObservations` shows each.",
        allow_none=True,
        example=None,
    )
    withdrawal = Object(WithdrawalSchema, allow_none=True, example=None)
    evaluator = Object(EvaluatorSchema, allow_none=True, example=None)
    ratings = Object(
        BatchCountsSchema,
        "What a batch did. `listAuditRatings` shows each.",
        allow_none=True,
        example=None,
    )
    moderation = Object(ModerationSchema, allow_none=True, example=None)
    decision = Object(DecisionSchema, allow_none=True, example=None)
    api_key = Object(ApiKeySummarySchema, allow_none=True, example=None)


class AuditCountsSchema(ResponseSchema):
    created = Integer(example=0)
    updated = Integer(example=0)
    deleted = Integer(example=0)


class AuditEventSchema(ResponseSchema):
    id = Text(example="evt_7d20b9c4e1a6f3058c92")
    created_at = Timestamp(example=EXAMPLE_TIME)
    actor = Text(
        "The name of the API key. Null for an open service and for the command line.",
        example="erp",
        allow_none=True,
    )
    request_id = Text("As in `X-Request-Id` and the log.", example="5d0c7a1f49e2", allow_none=True)
    action = Text("What was done. More actions may come.", example="problem.created")
    problem_id = Text("Null for a key's events.", example=_EXAMPLE_PROBLEM_ID, allow_none=True)
    target_id = Text(
        "The id of what changed: for a batch the problem's, for ratings from an evaluator's "
        "workbook that workbook's, for an evaluation its version, and for a key its name.",
        example=_EXAMPLE_PROBLEM_ID,
    )
    before = Object(
        AuditStateSchema, "Null for a creation or a batch.", allow_none=True, example=None
    )
    after = Object(
        AuditStateSchema, "Null for a deletion or a batch of alternatives.", allow_none=True
    )
    counts = Object(AuditCountsSchema, "The alternatives that `listAuditChanges` shows.")


class AuditEventPageSchema(PageSchema):
    items = DataclassList(AuditEventSchema)


class AlternativeStateSchema(AlternativeSchema):
    class Meta(ResponseSchema.Meta):
        exclude = ("id", "key")


class AuditChangeSchema(ResponseSchema):
    key = Text(example="S-001")
    change = Text("`created`, `updated` or `deleted`.", example="created")
    before = Object(AlternativeStateSchema, "Null if created.", allow_none=True, example=None)
    after = Object(AlternativeStateSchema, "Null if deleted.", allow_none=True)


class AuditChangePageSchema(PageSchema):
    items = DataclassList(AuditChangeSchema)


class AuditObservationSchema(ResponseSchema):
    change = Text("`created`, `updated` or `deleted`.", example="created")
    before = Object(ObservationSchema, "Null if created.", allow_none=True, example=None)
    after = Object(ObservationSchema, "Null if deleted.", allow_none=True)


class AuditObservationPageSchema(PageSchema):
    items = DataclassList(AuditObservationSchema)


class AuditRatingSchema(ResponseSchema):
    change = Text("`created`, `updated` or `deleted`.", example="created")
    before = Object(RatingSchema, "Null if created.", allow_none=True, example=None)
    after = Object(RatingSchema, "Null if deleted.", allow_none=True)


class AuditRatingPageSchema(PageSchema):
    items = DataclassList(AuditRatingSchema)
