"""Audit bundle format 2. Once it is released, never edit it: a new field needs a new format."""

import msgspec

from topsis_rad.operations.codecs.bundle_v1 import AlternativeV1, BundleV1, ResultV1


class ResultV2(ResultV1):
    skipped: list[str]
    group_scores: dict[str, float | None]


class AlternativeV2(AlternativeV1):
    entry_counts: dict[str, int] = msgspec.field(default_factory=dict)


class BundleV2(BundleV1[ResultV2]):
    alternatives: list[AlternativeV2]  # type: ignore[assignment]
