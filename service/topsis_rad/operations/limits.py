"""The bounds on a problem's size and on an analysis's work."""

from topsis_rad.errors import Fault, InvalidError, pointer
from topsis_rad.settings import Settings


def check_size(
    settings: Settings, *, criteria: int, alternatives: int = 0, groups: int = 0
) -> None:
    """Refuse more criteria, groups, alternatives or cells than a problem may have."""
    for count, limit, what in (
        (criteria, settings.max_criteria, "criteria"),
        (alternatives, settings.max_alternatives, "alternatives"),
        (criteria * alternatives, settings.max_cells, "cells (alternatives times criteria)"),
        (groups, settings.max_criteria, "groups"),
        (groups * alternatives, settings.max_cells, "group scores (alternatives times groups)"),
    ):
        if count > limit:
            raise InvalidError(
                f"That makes {count:,} {what}, and a problem may have at most {limit:,}. "
                "Split the problem, or ask the operator to raise the limit.",
                code="limit_exceeded",
            )


def check_observation_count(settings: Settings, observations: int, criteria: int) -> None:
    """Refuse more observations than a problem with this many observed criteria may have."""
    for count, limit, what, setting in (
        (observations, settings.max_observations, "observations", "OBSERVATIONS"),
        (
            observations * criteria,
            settings.max_observed_cells,
            "observed cells (observations times observed criteria)",
            "OBSERVED_CELLS",
        ),
    ):
        if count > limit:
            raise InvalidError(
                f"That makes {count:,} {what}, and a problem may have at most {limit:,}. Split "
                f"the problem, or ask the operator to raise TOPSIS_RAD_MAX_{setting}.",
                code="limit_exceeded",
            )


def check_upload(settings: Settings, observations: int) -> None:
    """Refuse more observations than one request may bring."""
    if observations > (limit := settings.max_upload_lines):
        raise InvalidError(
            f"That is {observations:,} observations, and one upload may have at most {limit:,}. "
            "Send them in parts, or ask the operator to raise TOPSIS_RAD_MAX_UPLOAD_LINES.",
            code="limit_exceeded",
        )


def check_ratings(settings: Settings, ratings: int, comment_bytes: int = 0) -> None:
    """Refuse more ratings, or longer comments, than one period of a problem may have."""
    for count, limit, what, setting in (
        (ratings, settings.max_ratings, "ratings", "RATINGS"),
        (comment_bytes, settings.max_text_bytes, "bytes of comments", "TEXT_BYTES"),
    ):
        if count > limit:
            raise InvalidError(
                f"That makes {count:,} {what}, and a tender or a period may have at most "
                f"{limit:,}. Split the problem, or ask the operator to raise "
                f"TOPSIS_RAD_MAX_{setting}.",
                code="limit_exceeded",
            )


def check_text(settings: Settings, *, before: int, after: int) -> None:
    """Refuse a write that takes a problem's notes and attributes past their limit, or further."""
    if after > max(before, limit := settings.max_text_bytes):
        raise InvalidError(
            f"That makes {after:,} bytes of notes and attributes, and a problem may have at most "
            f"{limit:,}. Shorten them, or ask the operator to raise TOPSIS_RAD_MAX_TEXT_BYTES.",
            code="limit_exceeded",
        )


def check_work(settings: Settings, work: int, field: str = "", most: int = 0) -> None:
    """Refuse an analysis that would score more values, `work`, than the settings allow.

    The message suggests lowering the request's `field`, to `most` or less, if those are given.
    """
    if work > (limit := settings.max_analysis_work):
        lower = (
            f"Lower {field}{f' to {most:,} or less' if most else ''}, or ask" if field else "Ask"
        )
        detail = (
            f"This analysis would score {work:,} values, and the limit is {limit:,}. "
            f"{lower} the operator to raise TOPSIS_RAD_MAX_ANALYSIS_WORK."
        )
        faults = [Fault(pointer(field), detail)] if field else []
        raise InvalidError(detail, code="limit_exceeded", faults=faults)


def check_repeated_work(
    settings: Settings, field: str, count: int, each: int, *, least: int = 1, besides: int = 0
) -> None:
    """Refuse an analysis that scores `each` values `count` times, if that is over the limit.

    `count` is the request's `field`, which can go no lower than `least`. `besides` is work that is
    done once.
    """
    most = (settings.max_analysis_work - besides) // max(each, 1)
    check_work(settings, count * each + besides, field if most >= least else "", most)
