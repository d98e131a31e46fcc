"""The warnings that come with an answer."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Notice:
    """A warning: the answer stands, but the buyer should know this."""

    code: str
    detail: str
    criterion: str | None = None
