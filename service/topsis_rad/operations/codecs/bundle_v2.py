"""Audit bundle format 2. Once it is released, never edit it: a new field needs a new format."""

from topsis_rad.operations.codecs.bundle_v1 import ResultV1


class ResultV2(ResultV1):
    skipped: list[str]
    group_scores: dict[str, float | None]
