"""Manifest format 1. It is released, so never edit it: a new field needs a new format."""

from datetime import date, datetime
from typing import Literal

from topsis_rad.operations.codecs.structs import FormatStruct


class CriterionV1(FormatStruct):
    key: str
    direction: Literal["benefit", "cost"]
    weight: float
    name: str | None
    unit: str | None
    grades: dict[str, float] | None


class LevelV1(FormatStruct):
    veto: float
    desired: float
    if_missing: float | None


class StandingV1(FormatStruct):
    name: str
    min_score: float


class ProfileV1(FormatStruct):
    id: str
    name: str
    revision: int
    levels: dict[str, LevelV1]
    weights: dict[str, float] | None
    standings: list[StandingV1]
    locked_at: datetime | None
    locked_by: str | None
    locked_scale_id: str | None
    locked_criteria: list[CriterionV1] | None


class CriterionScaleV1(FormatStruct):
    criterion: str
    best: float
    worst: float
    divisor: float


class CountsV1(FormatStruct):
    ranked: int
    vetoed: int
    incomplete: int


class StandingCountV1(FormatStruct):
    name: str
    count: int


class NoticeV1(FormatStruct):
    code: str
    detail: str
    criterion: str | None


class ManifestV1(FormatStruct):
    problem_id: str
    version: int
    label: str | None
    as_of: date
    created_at: datetime
    created_by: str | None
    method: str
    normalization: Literal["vector", "minmax", "max", "sum"] | None
    scale_id: str
    scale: list[CriterionScaleV1]
    criteria: list[CriterionV1]
    weights: dict[str, float]
    profile: ProfileV1 | None
    restates: int | None
    engine_version: str
    counts: CountsV1
    standing_counts: list[StandingCountV1]
    warnings: list[NoticeV1]
    inputs_digest: str
    results_digest: str
    previous_digest: str | None
