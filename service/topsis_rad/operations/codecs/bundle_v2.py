"""Audit bundle format 2. Once it is released, never edit it: a new field needs a new format."""

from datetime import datetime

import msgspec

from topsis_rad.operations.codecs.bundle_v1 import AlternativeV1, BundleV1, ResultV1
from topsis_rad.operations.codecs.structs import FormatStruct


class ResultV2(ResultV1):
    skipped: list[str]
    group_scores: dict[str, float | None]


class AlternativeV2(AlternativeV1):
    entry_counts: dict[str, int] = msgspec.field(default_factory=dict)


class RatingV2(FormatStruct):
    evaluator: str
    key: str
    criterion: str
    value: float | None
    comment: str | None
    period: str | None


class ModerationV2(FormatStruct):
    key: str
    criterion: str
    value: float
    reason: str
    created_at: datetime
    created_by: str | None


class BundleV2(BundleV1[ResultV2]):
    alternatives: list[AlternativeV2]  # type: ignore[assignment]
    ratings: list[RatingV2] = msgspec.field(default_factory=list)
    moderations: list[ModerationV2] = msgspec.field(default_factory=list)
