"""A file as it was read."""

from dataclasses import dataclass, field

from topsis_rad.arrays import Floats
from topsis_rad.spreadsheets.findings import Finding


@dataclass(kw_only=True)
class Column:
    """What was decided about a column. All after `labels` is for criteria alone."""

    index: int
    letter: str
    header: str
    reference: str
    role: str
    reason: str
    samples: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    criterion: str | None = None
    unit: str | None = None
    grades: dict[str, float] | None = None
    decimal: str | None = None
    direction: str | None = None
    weight: float | None = None
    veto: float | None = None
    desired: float | None = None
    aggregate: str | None = None
    missing: int | None = None
    minimum: float | None = None
    maximum: float | None = None


@dataclass(frozen=True)
class SupplierRows:
    """A supplier or an order line at each position. Empty text and NaN are missing."""

    rows: list[int]
    keys: list[str]
    names: list[str] | None
    # A column for each criterion, in the file's order.
    values: Floats
    attributes: dict[str, list[str]]


@dataclass(frozen=True)
class LeftOutRow:
    row: int
    reason: str
    text: str


@dataclass(frozen=True, kw_only=True)
class Table:
    """With any `errors`, the rest is only fit to be shown."""

    format: str
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    sheet: str | None
    sheets: list[str]
    header_row: int
    columns: list[Column]
    setting_rows: dict[str, int]
    left_out: list[LeftOutRow]
    rows_read: int
    records: SupplierRows
    warnings: list[Finding]
    errors: list[Finding]

    @property
    def criteria(self) -> list[Column]:
        return [column for column in self.columns if column.role == "criterion"]
