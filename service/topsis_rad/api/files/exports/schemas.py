"""An export's query, and the audit bundle as the spec describes it."""

from topsis_rad.api.committees.ratings.schemas import FrozenModerationSchema, RatingSchema
from topsis_rad.api.common_schemas import EXAMPLE_DIGEST, ResultSchema
from topsis_rad.api.evaluations.schemas import EvaluationSummarySchema
from topsis_rad.api.plumbing.fields import Choice, Integer, List, Map, Object, Text
from topsis_rad.api.plumbing.schemas import RequestSchema, ResponseSchema
from topsis_rad.api.problems.alternatives.schemas import AlternativeSchema
from topsis_rad.operations.codecs.bundle_contents import BUNDLE_FORMAT
from topsis_rad.operations.files.exports import MEDIA_TYPES, ExportRequest
from topsis_rad.text import MAX_KEY_LENGTH


class ExportQuerySchema(RequestSchema):
    target = ExportRequest

    format = Choice(
        MEDIA_TYPES,
        "`csv`: the results with their inputs. `xlsx`: a report. `json`: the audit bundle. "
        "`html`: the committee's report, to print and sign.",
        load_default="csv",
    )
    delimiter = Text(
        "For `csv`: `,`, `;` or `tab`. By default `,`, or `;` with a decimal comma.",
        most=MAX_KEY_LENGTH,
    )
    decimal = Text("For `csv`: the decimal mark, `.` (the default) or `,`.", most=MAX_KEY_LENGTH)


class FrozenAlternativeSchema(AlternativeSchema):
    not_in_old_records = ("entry_counts",)

    entry_counts = Map(
        Integer(), "How many observations or marks each formed value has.", example={"on_time": 12}
    )

    class Meta(ResponseSchema.Meta):
        exclude = ("id",)


class ManifestSchema(EvaluationSummarySchema):
    not_in_old_records = (*EvaluationSummarySchema.not_in_old_records, "format_version")

    format_version = Integer("The bundle's. Format 1 does not state it.", example=2)

    class Meta(ResponseSchema.Meta):
        exclude = ("digest", "in_force", "withdrawn")


class AuditBundleSchema(ResponseSchema):
    not_in_old_records = ("ratings", "moderations")

    format = Text(example=BUNDLE_FORMAT)
    format_version = Integer(
        "The oldest that holds the evaluation. Format 1 lacks the fields that are not required.",
        example=1,
    )
    digest = Text("The evaluation's digest.", example=EXAMPLE_DIGEST)
    evaluation = Object(ManifestSchema, "Exactly what the digest is taken over.")
    results = List(ResultSchema, "All of them, in order.")
    alternatives = List(FrozenAlternativeSchema, "As they were, in the order of the results.")
    ratings = List(RatingSchema, "As they were, if it had a committee.", example=[])
    moderations = List(FrozenModerationSchema, "As they were, if it had a committee.", example=[])
