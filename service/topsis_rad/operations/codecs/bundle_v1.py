"""Audit bundle format 1. It is released, so never edit it: a new field needs a new format."""

from typing import Any, Generic, TypeVar

from topsis_rad.operations.codecs.structs import FormatStruct

# A status is digested as its index here.
STATUSES = ("ranked", "vetoed", "incomplete")


class VetoV1(FormatStruct):
    criterion: str
    value: float
    veto: float


class ResultV1(FormatStruct):
    key: str
    name: str | None
    status: str
    rank: int | float | None  # a program that saves the bundle afresh may write 1.0
    score: float | None
    standing: str | None
    distance_to_ideal: float | None
    distance_to_anti_ideal: float | None
    vetoes: list[VetoV1]
    missing: list[str]
    imputed: list[str]


class AlternativeV1(FormatStruct):
    key: str
    name: str | None
    values: dict[str, float | None]
    notes: dict[str, str]
    attributes: dict[str, str]


AnyResult = TypeVar("AnyResult", bound=ResultV1)


class BundleV1(FormatStruct, Generic[AnyResult]):
    format: str
    format_version: int
    digest: str
    evaluation: dict[str, Any]
    results: list[AnyResult]
    alternatives: list[AlternativeV1]
