"""The reader's result: a table's columns and suppliers, and what was left out of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from topsis_rad.arrays import Floats
from topsis_rad.spreadsheets.findings import Finding


@dataclass(kw_only=True)
class Column:
    """A column and its role. The fields after `labels` are set only for criteria.

    `reference` names the column in an option, `reason` says why it has its role, and `labels` are
    its words that have no number.
    """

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
    upper_desired: float | None = None
    upper_veto: float | None = None
    optional: bool | None = None
    group: str | None = None
    # The valid range. `minimum` and `maximum` are those of the values.
    min: float | None = None
    max: float | None = None
    aggregate: str | None = None
    min_count: int | None = None
    missing: int | None = None
    minimum: float | None = None
    maximum: float | None = None


@dataclass(frozen=True)
class ColumnGroup:
    """A group of criteria. `group` is its parent's key, and `minimum` the score that it needs."""

    key: str
    name: str | None
    weight: float
    group: str | None
    minimum: float | None = None


@dataclass(frozen=True)
class SettingRow:
    """A row that holds settings of one kind, such as "weight"."""

    row: int
    kind: str


@dataclass(frozen=True)
class SupplierRows:
    """Parallel lists with an entry for each supplier or, before aggregation, each row.

    Empty text and NaN mean missing. `rows` are row numbers in the file.
    """

    rows: Sequence[int]
    keys: list[str]
    names: list[str] | None
    # A column for each criterion, in the file's order.
    values: Floats
    attributes: dict[str, list[str]]


@dataclass(frozen=True)
class LeftOutRow:
    """A row that is neither a supplier nor a setting. `text` is its first filled cell."""

    row: int
    reason: str
    text: str


@dataclass(frozen=True, kw_only=True)
class Table:
    """A file as it was read. If it has `errors`, it can be previewed but not imported or ranked."""

    format: str
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    sheet: str | None
    sheets: list[str]
    header_row: int
    columns: list[Column]
    # Each comes after its parent.
    groups: list[ColumnGroup]
    tie_breakers: list[str]
    setting_rows: list[SettingRow]
    left_out: list[LeftOutRow]
    rows_read: int
    suppliers: SupplierRows
    warnings: list[Finding]
    errors: list[Finding]
    # Set if reading stopped early, and this table has only the first rows: the suppliers found.
    suppliers_at_least: int | None = None

    @property
    def targets(self) -> set[str]:
        """The keys of the criteria whose direction is target."""
        return {column.criterion or "" for column in self.columns if column.direction == "target"}

    @property
    def criteria(self) -> list[Column]:
        return [column for column in self.columns if column.role == "criterion"]
