"""What a bundle of any format is written from, and what it is read into."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from topsis_rad.arrays import Floats, Outcomes
from topsis_rad.operations.committees.views import AgreedMark, Rating
from topsis_rad.operations.documents import Document
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.store.alternatives import AlternativeTexts

BUNDLE_FORMAT = "topsis-rad-audit-bundle"


@dataclass
class FrozenAlternative:
    """An alternative as it was evaluated, with every value that it had."""

    key: str
    name: str | None
    values: dict[str, float | None]
    notes: dict[str, str]
    attributes: dict[str, str]
    entry_counts: dict[str, int]


class BundleSource(Protocol):
    """A stored evaluation. Its results and alternatives are both in result order."""

    digest: str
    manifest: Document

    def results(self) -> Iterator[Result]: ...

    def alternatives(self) -> Iterator[FrozenAlternative]: ...

    def ratings(self) -> Iterator[Rating]: ...

    def moderations(self) -> Iterator[AgreedMark]: ...


@dataclass(frozen=True)
class Bundle:
    """What a bundle states. `texts`, `values`, `outcomes` and `results` share their rows.

    `criteria` names the columns of `values`. It covers every value that the alternatives have,
    whether or not the manifest scores it.
    """

    digest: str
    manifest: Document
    texts: Sequence[AlternativeTexts]
    criteria: Sequence[str]
    values: Floats
    outcomes: Outcomes
    results: Sequence[Document]
    ratings: Sequence[Rating]
    moderations: list[AgreedMark]
