"""Picks the column of keys and the column of names."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import GridRow, single_line_of
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS
from topsis_rad.spreadsheets.layout.headers import Headers
from topsis_rad.spreadsheets.layout.setting_rows import names_groups, setting_kind_of
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import ReadOptions
from topsis_rad.text import quote_all

# From the likeliest key to the least likely.
_SUPPLIER_ID, _BARE_ID, _SUPPLIER, _NAME, _OTHER_ID, _TEXT, _DATE_OR_FLAG = range(7)


@dataclass(frozen=True)
class KeyColumns:
    """The indices of the columns that identify a supplier."""

    key: int
    name: int | None
    # Columns that only number the rows. As keys, they would swap suppliers when a file is sorted.
    row_number_columns: Set[int]


@dataclass(frozen=True)
class LineHints:
    """What helps to find the suppliers among the many ids of order lines."""

    # Each column's header as a table of suppliers would have it.
    plain_headers: Sequence[str]
    # The columns that lose to others with as good a header.
    unlikely: Set[int]


def find_key_columns(
    headers: Headers,
    body: Sequence[GridRow],
    options: ReadOptions,
    taken: Set[int],
    stored_keys: Set[str],
    findings: FindingCollector,
    lines: LineHints | None = None,
) -> KeyColumns:
    """Pick the key and the name column from the options, the headers and the first rows.

    `taken` are the columns that have another role already. A column that holds any of the
    `stored_keys`, which are tidied as cells are, is preferred as the key.
    """
    sample = [
        row
        for row in body[:SEARCHED_ROWS]
        if len(row.filled) > 1 and not (setting_kind_of(row) or names_groups(row))
    ]
    texts = {
        column: [text for row in sample if (text := single_line_of(row.cell(column)))]
        for column in range(len(headers.texts))
        if column not in taken
    }
    row_number_columns = {
        column for column, cells in texts.items() if _counts_rows(headers.texts[column], cells)
    }
    labels = lines.plain_headers if lines else headers.texts
    kinds = {
        column: kind
        for column, cells in texts.items()
        if column not in row_number_columns and (cells or not sample)
        if (kind := _key_kind(labels[column], cells)) is not None
    }
    _demote_vague_headers(kinds, labels)
    _demote_shared_codes(kinds, headers, texts)
    if lines:
        _demote_line_ids(kinds, labels, texts)
    name = None if options.name_column is None else headers.find("name_column", options.name_column)
    if options.key_column is not None:
        key = headers.find("key_column", options.key_column)
    else:
        with_stored_keys = {column for column in kinds if not stored_keys.isdisjoint(texts[column])}
        if lines and min(kinds.values(), default=_TEXT) <= _NAME:
            # A line's number may equal a supplier's by chance.
            with_stored_keys -= {
                column
                for column in lines.unlikely & kinds.keys()
                if kinds[column] == _OTHER_ID and all(map(is_number, texts[column]))
            }
        key = _pick_key(
            kinds,
            with_stored_keys,
            lines.unlikely if lines else set(),
            row_number_columns,
            name,
            bool(options.aggregate),
            findings,
        )
        _check_not_transposed(headers, key, texts.get(key, []), findings)
        if key not in with_stored_keys:
            _warn_if_guessed(headers, key, kinds, findings, is_line=lines is not None)
    if name is None and kinds.get(key) != _NAME:
        name = _pick_name(kinds, key, texts)
    return KeyColumns(key, name, row_number_columns - {key, name})


def is_id_header(header: str) -> bool:
    """Whether a header reads like an id, as "Order no" and "Code fournisseur" do."""
    parts = words.words_of(header)
    if not parts:
        return False
    if parts[0] in ("id", "code", "codigo") and parts[-1] in words.SUPPLIER_WORDS:
        return True
    return parts[-1] in words.IDS or _is_compound(parts[-1], words.IDS)


def _is_compound(word: str, endings: Set[str]) -> bool:
    """Whether the word is a supplier word joined to an ending, as in vendorid."""
    return any(
        word.removeprefix(supplier_word) in endings
        for supplier_word in words.SUPPLIER_WORDS
        if supplier_word in word
    )


def _counts_rows(header: str, cells: list[str]) -> bool:
    """Whether the column only numbers the rows."""
    if words.label_of(header) not in words.ROW_NUMBER_HEADERS:
        return False
    numbers = [
        int(text) for cell in cells if (text := cell.rstrip(".")).isdecimal() and len(text) < 7
    ]
    is_padded = any(len(cell) > 1 and cell.startswith("0") for cell in cells)
    # Row numbers stay small even after rows are sorted or some are deleted.
    is_small = bool(numbers) and max(numbers) <= 2 * len(numbers)
    return is_small and len(numbers) >= len(cells) / 2 and not is_padded


def _key_kind(header: str, cells: list[str]) -> int | None:
    """Classify a column by how likely it is to be the key. None for a column of numbers."""
    parts = words.naming_words(header)
    is_plain = words.names_supplier(header)
    if parts == {"key"} or any(_is_compound(part, words.IDS) for part in parts):
        return _SUPPLIER_ID
    if is_plain and parts & words.IDS:
        return _SUPPLIER_ID if parts & (words.SUPPLIER_WORDS | {"lifnr"}) else _BARE_ID
    if is_plain or any(_is_compound(part, words.NAMES) for part in parts):
        return _SUPPLIER if parts <= words.SUPPLIER_WORDS else _NAME
    if is_id_header(header):
        return _OTHER_ID
    folded = [text for text in map(words.fold, cells) if not words.is_missing(text)]
    if cells and sum(map(is_number, cells)) >= len(folded) / 2:
        return None
    if cells and all(text in words.YES_NO or not any(map(str.isalpha, text)) for text in folded):
        return _DATE_OR_FLAG
    return _TEXT


def _demote_vague_headers(kinds: dict[int, int], labels: Sequence[str]) -> None:
    """Treat a column such as Company as plain text if another plainly names suppliers.

    An ERP export lists the buyer's Company code beside the Vendor.
    """
    supplier_words = {
        column: words.SUPPLIER_WORDS.intersection(words.words_of(labels[column]))
        for column in kinds
    }
    if any(
        kinds[column] <= _NAME and found - words.VAGUE_SUPPLIER_WORDS
        for column, found in supplier_words.items()
    ):
        for column, found in supplier_words.items():
            is_name = words.NAMES.intersection(words.words_of(labels[column]))
            if found and found <= words.VAGUE_SUPPLIER_WORDS and not is_name:
                kinds[column] = _TEXT


def _demote_shared_codes(
    kinds: dict[int, int], headers: Headers, texts: dict[int, list[str]]
) -> None:
    """Lower the claim of a bare Code column that follows the suppliers and that several share.

    Such a code is a category's.
    """
    for named in [column for column, kind in kinds.items() if kind in (_SUPPLIER, _NAME)]:
        for column, kind in kinds.items():
            is_code = kind == _BARE_ID and words.label_of(headers.texts[column]) != "id"
            if is_code and column > named and len(set(texts[column])) < len(set(texts[named])):
                kinds[column] = _OTHER_ID


def _demote_line_ids(
    kinds: dict[int, int], labels: Sequence[str], texts: dict[int, list[str]]
) -> None:
    """Lower the claim of a bare No, and of a Supplier ref that changes within a supplier.

    Among order lines, they are the item's or the order's.
    """
    counts = [len(set(texts[each])) for each, kind in kinds.items() if kind in (_SUPPLIER, _NAME)]
    for column, kind in kinds.items():
        is_ref = kind == _SUPPLIER_ID and "ref" in labels[column].split()
        if kind == _BARE_ID or (is_ref and counts and len(set(texts[column])) > max(counts)):
            kinds[column] = _OTHER_ID


def _pick_key(
    kinds: dict[int, int],
    with_stored_keys: Set[int],
    unlikely: Set[int],
    row_number_columns: Set[int],
    name: int | None,
    is_aggregated: bool,
    findings: FindingCollector,
) -> int:
    def unlikeliness(column: int) -> tuple[bool, bool, float, bool, int]:
        kind: float = kinds[column]
        # Among order lines, a bare ID is the line's.
        if is_aggregated and kind == _BARE_ID:
            kind = _NAME + 0.5
        # If no header names suppliers, the leftmost column of text or ids is the likeliest.
        if kind == _OTHER_ID:
            kind = _TEXT
        return column not in with_stored_keys, column == name, kind, column in unlikely, column

    usable = [column for column, kind in kinds.items() if kind != _DATE_OR_FLAG]
    if usable or row_number_columns:
        return min(usable, key=unlikeliness) if usable else min(row_number_columns)
    findings.error(
        "no_key_column",
        "No column names the suppliers. Add one, or say which holds their ids, as in "
        "`key_column=@A`.",
        option="key_column",
    )
    return min(kinds, default=0)


def _pick_name(kinds: dict[int, int], key: int, texts: dict[int, list[str]]) -> int | None:
    named = [
        column
        for column, kind in kinds.items()
        if column != key and kind in (_SUPPLIER, _NAME) and not all(map(is_number, texts[column]))
    ]
    if kinds.get(key) == _SUPPLIER:
        named = [column for column in named if kinds[column] == _NAME]
    return min(named, default=None)


def _warn_if_guessed(
    headers: Headers, key: int, kinds: dict[int, int], findings: FindingCollector, *, is_line: bool
) -> None:
    other_candidates = [
        column for column, kind in kinds.items() if column != key and kind in (_OTHER_ID, _TEXT)
    ]
    # Lines have so many ids that even the only candidate is in doubt.
    is_doubtful = kinds.get(key) in (_OTHER_ID, _TEXT) and other_candidates
    if is_doubtful or (is_line and kinds.get(key) == _OTHER_ID):
        other = headers.reference(other_candidates[0]) if other_candidates else "HEADER"
        findings.warn(
            "key_assumed",
            "It is taken to name the suppliers, as no header reads like Supplier. If another "
            f"column does, say so, as in `key_column={other}`.",
            column=key,
            option="key_column",
        )


def _check_not_transposed(
    headers: Headers, key: int, keys: list[str], findings: FindingCollector
) -> None:
    """Report a table with a column for each supplier, as bid tabulations often have."""
    criteria = [text for text in keys if _reads_like_criterion(text)]
    bidders = [text for text in headers.texts[key + 1 :] if _reads_like_bidder(text)]
    if words.label_of(headers.texts[key]) in words.CRITERION_HEADERS:
        evidence = [headers.texts[key]]
    elif len(criteria) >= max(2, len(keys) / 2):
        evidence = criteria
    elif len(bidders) >= 2 and not words.names_supplier(headers.texts[key]):
        evidence = bidders
    else:
        return
    findings.error(
        "transposed_table",
        f"The table seems to have a column for each supplier ({quote_all(evidence, 3)}), but a "
        "supplier must be a row. Turn it round (Paste Special, Transpose), or set "
        f"`key_column={headers.reference(key)}` if the rows are suppliers.",
        column=key,
        option="key_column",
    )


def _reads_like_criterion(text: str) -> bool:
    """Whether the text reads like a criterion: Unit price does, and Quality Castings does not."""
    parts = set(words.words_of(text))
    return bool(parts & words.COMMON_CRITERIA) and parts <= words.COMMON_CRITERIA | words.FILLERS


def _reads_like_bidder(header: str) -> bool:
    """Whether the header reads like one supplier, such as Supplier A or Vendor 2."""
    parts = words.words_of(header)
    return len(parts) == 2 and parts[0] in words.SUPPLIER_WORDS and len(parts[1]) == 1
