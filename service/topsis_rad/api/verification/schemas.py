"""The query and reply of a verification."""

from topsis_rad.api.common_schemas import EXAMPLE_DIGEST, NoticeSchema
from topsis_rad.api.plumbing.fields import Boolean, Integer, List, Text
from topsis_rad.api.plumbing.schemas import RequestSchema, ResponseSchema
from topsis_rad.operations.verification.chain_checks import VerificationQuery
from topsis_rad.text import MAX_KEY_LENGTH


class VerificationQuerySchema(RequestSchema):
    target = VerificationQuery

    digest = Text(
        "The digest that you kept of this version, which it must still have.",
        least=1,
        most=MAX_KEY_LENGTH,
    )


class DiscrepancySchema(ResponseSchema):
    code = Text("For programs. More codes may come.", example="alternative_altered")
    detail = Text(example='In version 1, the data of "S-001" is not as it was stored.')
    version = Integer("The version that it is in.", example=1, allow_none=True)
    key = Text("The alternative that it is about.", example="S-001", allow_none=True)


class VerificationSchema(ResponseSchema):
    valid = Boolean("Whether there are no problems.", example=True)
    version = Integer(example=2)
    digest = Text("As stored.", example=EXAMPLE_DIGEST)
    recomputed = Boolean(
        "False if another engine version scored it, so that only digests were checked.",
        example=True,
    )
    contents_checked_from = Integer(
        "The oldest version whose alternatives and results were checked too.", example=1
    )
    problems = List(DiscrepancySchema, "Up to 100.", example=[])
    warnings = List(NoticeSchema, example=[])
