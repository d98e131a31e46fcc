"""Manifest format 2: format 1 with groups, more rules, periods, observations and committees.

Once it is released, never edit it: a new field needs a new format.
"""

from typing import Literal

import msgspec

from topsis_rad.operations.codecs.manifest_v1 import (
    CriterionScaleV1,
    CriterionV1,
    LevelV1,
    ManifestV1,
    ProfileV1,
)
from topsis_rad.operations.codecs.structs import FormatStruct

# A struct may give an inherited field another type, which mypy takes for a mistake.
# mypy: disable-error-code="assignment"


class CriterionV2(CriterionV1):
    direction: Literal["benefit", "cost", "target"]
    group: str | None
    min: float | None
    max: float | None
    source: Literal["stored", "observations", "ratings"] = "stored"
    aggregate: Literal[
        "mean", "sum", "min", "max", "median", "weighted_mean", "per_quantity", "last"
    ] = "mean"
    min_count: int = 1


class GroupV2(FormatStruct):
    key: str
    weight: float
    name: str | None
    group: str | None


class LevelV2(LevelV1):
    upper_desired: float | None
    upper_veto: float | None
    optional: bool


class ProfileV2(ProfileV1):
    levels: dict[str, LevelV2]
    locked_criteria: list[CriterionV2] | None
    locked_groups: list[GroupV2]
    group_minimums: dict[str, float]
    tie_breakers: list[str]


class CriterionScaleV2(CriterionScaleV1):
    upper_best: float | None
    upper_worst: float | None


class CalendarV2(FormatStruct):
    period: Literal["month", "quarter", "half_year", "year"]
    window: int


class ObservationsReadV2(FormatStruct):
    criteria: list[str]
    count: int
    left_out: int
    digest: str


class CommitteeMemberV2(FormatStruct):
    id: str
    name: str
    weight: float
    active: bool


class RatingsReadV2(FormatStruct):
    criteria: list[str]
    evaluators: list[CommitteeMemberV2]
    count: int
    abstentions: int
    outstanding: int
    moderations: int
    digest: str


class ExclusionV2(FormatStruct):
    key: str
    reason: str


class ManifestV2(ManifestV1):
    scale: list[CriterionScaleV2]
    criteria: list[CriterionV2]
    profile: ProfileV2 | None
    groups: list[GroupV2]
    calendar: CalendarV2 | None = None
    period: str | None = None
    corrects: int | None = None
    reason: str | None = None
    observations: ObservationsReadV2 | None = None
    ratings: RatingsReadV2 | None = None
    excluded: list[ExclusionV2] = msgspec.field(default_factory=list)
