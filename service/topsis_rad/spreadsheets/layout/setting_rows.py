"""Tells rows of settings from a header or a supplier, by their label and their cells."""

import re
from collections.abc import Sequence, Set

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.formats.grid import Cell, GridRow, single_line_of
from topsis_rad.spreadsheets.numbers.numerals import is_bare_number, is_number, parse_numeral

# A file may have a row of these for each depth of its groups.
GROUP_KINDS = ("group", "group_weight", "group_minimum")

# A supplier's row could hold these as well: as numbers, gaps or school grades.
_WEAK_DIRECTIONS = re.compile(
    r"[-+\u2212\u2013bc↑↓]|positive|negative|higher|lower|[-\u2212+]?1(\.0)?"
)
# Quick tests that spare most rows of a long table the slower parsing of their label.
_MAY_BE_BOUND = re.compile("m[ií]n|m[aá][xs]", re.I)
_MAY_BE_SETTING = re.compile(
    "|".join({label.split()[0][:3] for label in words.SETTINGS | words.RULES} | {"m[íá]"}), re.I
)
_DIRECTION_WORDS = words.DIRECTIONS.keys() | words.TARGETS


def setting_kind_of(row: GridRow) -> str | None:
    """Return the kind of setting that a row holds, such as "weight", or None.

    The label alone does not decide, since a header may start with one, as in "Type, Supplier". For
    that reason a row of groups' names is not found here: see `names_groups`.
    """
    label, rest = words.label_of(row.filled[0]), row.filled[1:]
    if label in words.BARE_BOUNDS and any(map(is_bare_number, rest)):
        return words.BARE_BOUNDS[label]
    rule = words.RULES.get(label, "group")
    # Further right, "Optional" and "Required" may be headings over the criteria.
    if rule == "optional" and (row.cells[0] != "" or "required" not in map(words.fold, rest)):
        return rule if _fits(rule, rest) else None
    if rule not in ("group", "optional") and any(map(is_number, rest)):
        return rule
    kind = words.SETTINGS.get(label)
    if kind is None:
        return "direction" if _holds_directions(row, words.DIRECTIONS.keys()) else None
    if kind == "direction":
        cells = [words.fold(cell) for cell in rest]
        is_row = cells and (cells[0] in words.DIRECTIONS or _DIRECTION_WORDS.issuperset(cells))
        return kind if is_row else None
    if kind == "unit":
        return None if any(map(words.names_supplier, rest)) else kind
    return kind if any(map(is_number, rest)) else None


def setting_kind_below_header(
    row: GridRow,
    key_column: int,
    grade_labels: Set[str] = frozenset(),
    stored_keys: Set[str] = frozenset(),
    *,
    is_first: bool = False,
) -> str | None:
    """Return the kind of setting that a row under the header holds, or None.

    `grade_labels` and `stored_keys` can only show a row to be a supplier's. A bare Min or Max is
    not settled here, since that takes the whole table.
    """
    has_key = (label := row.cell(key_column)) != ""
    if not has_key:
        label = row.filled[0]
    if _MAY_BE_SETTING.match(str(label)):
        if kind := words.SETTINGS.get(name := words.label_of(label)):
            return kind if len(row.filled) > 1 or kind.startswith("upper") else None
        if (kind := words.RULES.get(name)) and single_line_of(label) not in stored_keys:
            rest = [cell for cell in row.filled if cell != label]
            if _fits(kind, rest, grade_labels):
                return kind
    last = row.cells[-1] or row.filled[-1]
    if has_key and not (isinstance(last, str) and last.lower() in _DIRECTION_WORDS):
        return None
    is_bound = bare_bound_of(row, key_column) and any(map(is_bare_number, row.filled))
    is_labelled = is_bound or words.fold(row.cell(key_column)) in words.DIRECTIONS
    if not is_labelled and _holds_directions(row, _DIRECTION_WORDS):
        return "direction"
    if not has_key and is_first and not any(map(is_number, row.filled)):
        return None if any(words.fold(cell) in words.YES_NO for cell in row.filled) else "unit"
    return None


def bare_bound_of(row: GridRow, key_column: int) -> str | None:
    """Return "min" or "max" for a row with just that label."""
    label = row.cell(key_column) or row.filled[0]
    if not (isinstance(label, str) and _MAY_BE_BOUND.match(label)):
        return None
    return words.BARE_BOUNDS.get(words.label_of(label))


def names_groups(row: GridRow) -> bool:
    """Whether a row is labelled Group and holds names. A header such as "Group, Price" does too."""
    rest = row.filled[1:]
    is_labelled = words.RULES.get(words.label_of(row.filled[0])) == "group"
    return is_labelled and _fits("group", rest) and not any(map(words.names_supplier, rest))


def repeats_groups(row: GridRow) -> bool:
    """Whether a row names a group more than once, as no header would name a column."""
    return names_groups(row) and len(set(row.filled)) < len(row.filled)


def _fits(kind: str, cells: Sequence[Cell], grade_labels: Set[str] = frozenset()) -> bool:
    """Whether the cells are what a row of that kind holds, and not a supplier's values."""
    said = [word for word in map(words.fold, cells) if not words.is_missing(word)]
    if kind == "group":
        are_values = all(word in grade_labels or word in words.YES_NO for word in said)
        are_directions = _DIRECTION_WORDS.issuperset(said) and said != ["cost"] * len(said)
        return not (are_values or are_directions or any(map(_is_value, cells)))
    if kind == "optional":
        is_ticked = not said or any(word in words.TICKS for word in said)
        return is_ticked and all(word in words.TICKS for word in said if is_number(word))
    return True


def _is_value(cell: Cell) -> bool:
    """Whether a cell is a number, as "12 days" is and the name "1 Price" is not."""
    numeral = parse_numeral(cell)
    return numeral is not None and (is_bare_number(cell) or numeral.unit.lower() in words.UNITS)


def _holds_directions(row: GridRow, directions: Set[str]) -> bool:
    """Whether a row's cells, whatever its label, can only be directions."""
    filled = row.filled
    if len(filled) < 2 or not all(words.fold(cell) in directions for cell in filled[1:]):
        return False
    label, *rest = map(words.fold, filled)
    if label in directions and row.cells[0] == "":
        return not {label, *rest} <= {"-", "1"}
    is_unmistakable = any(not _WEAK_DIRECTIONS.fullmatch(word) for word in rest)
    return is_unmistakable and len(rest) > 1 and not words.names_supplier(label)
