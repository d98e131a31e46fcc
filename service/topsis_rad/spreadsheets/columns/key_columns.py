"""Picks the column of keys and the column of names."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import Findings
from topsis_rad.spreadsheets.formats.grid import Row, line_of
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS, setting_above
from topsis_rad.spreadsheets.layout.headers import Headers
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import ReadOptions
from topsis_rad.text import quote_all

# From the likeliest key to the least likely.
_SUPPLIER_ID, _BARE_ID, _SUPPLIER, _NAME, _OTHER_ID, _TEXT, _DATE_OR_FLAG = range(7)


@dataclass(frozen=True)
class Identity:
    key: int
    name: int | None
    # Columns that only number the rows. As keys, they would swap suppliers when a file is sorted.
    counters: Set[int]


def find_identity(
    headers: Headers,
    body: Sequence[Row],
    options: ReadOptions,
    taken: Set[int],
    stored: Set[str],
    findings: Findings,
) -> Identity:
    """`taken` are the columns that have another role already. `stored` are keys, tidied."""
    sample = [row for row in body[:SEARCHED_ROWS] if len(row.filled) > 1 and not setting_above(row)]
    texts = {
        column: [text for row in sample if (text := line_of(row.at(column)))]
        for column in range(len(headers.texts))
        if column not in taken
    }
    counters = {at for at, cells in texts.items() if _counts_rows(headers.texts[at], cells)}
    kinds = {
        column: kind
        for column, cells in texts.items()
        if column not in counters and (cells or not sample)
        if (kind := _kind(headers.texts[column], cells)) is not None
    }
    _demote_vague(kinds, headers)
    _demote_shared_codes(kinds, headers, texts)
    name = None if options.name_column is None else headers.find("name_column", options.name_column)
    if options.key_column is not None:
        key = headers.find("key_column", options.key_column)
    else:
        known = {column for column in kinds if not stored.isdisjoint(texts[column])}
        key = _pick_key(kinds, known, counters, name, bool(options.aggregate), findings)
        _check_is_upright(headers, key, texts.get(key, []), findings)
        if key not in known:
            _warn_if_guessed(headers, key, kinds, findings)
    if name is None and kinds.get(key) != _NAME:
        name = _pick_name(kinds, key, texts)
    return Identity(key, name, counters - {key, name})


def is_id_header(header: str) -> bool:
    parts = words.words_of(header)
    if not parts:
        return False
    if parts[0] in ("id", "code", "codigo") and parts[-1] in words.PARTIES:
        return True
    return parts[-1] in words.IDS or _is_compound(parts[-1], words.IDS)


def _is_compound(word: str, endings: Set[str]) -> bool:
    """As in Lieferantennummer or vendorid."""
    return any(word.removeprefix(party) in endings for party in words.PARTIES if party in word)


def _counts_rows(header: str, cells: list[str]) -> bool:
    if words.label_of(header) not in words.COUNTERS:
        return False
    numbers = [
        int(text) for cell in cells if (text := cell.rstrip(".")).isdecimal() and len(text) < 7
    ]
    is_padded = any(len(cell) > 1 and cell.startswith("0") for cell in cells)
    # Sorted or thinned out, they are still small.
    is_small = bool(numbers) and max(numbers) <= 2 * len(numbers)
    return is_small and len(numbers) >= len(cells) / 2 and not is_padded


def _kind(header: str, cells: list[str]) -> int | None:
    parts = words.naming_words(header)
    is_plain = words.names_supplier(header)
    if parts == {"key"} or any(_is_compound(part, words.IDS) for part in parts):
        return _SUPPLIER_ID
    if is_plain and parts & words.IDS:
        return _SUPPLIER_ID if parts & (words.PARTIES | {"lifnr"}) else _BARE_ID
    if is_plain or any(_is_compound(part, words.NAMES) for part in parts):
        return _SUPPLIER if parts <= words.PARTIES else _NAME
    if is_id_header(header):
        return _OTHER_ID
    folded = [text for text in map(words.fold, cells) if not words.is_missing(text)]
    if cells and sum(map(is_number, cells)) >= len(folded) / 2:
        return None
    if cells and all(text in words.YES_NO or not any(map(str.isalpha, text)) for text in folded):
        return _DATE_OR_FLAG
    return _TEXT


def _demote_vague(kinds: dict[int, int], headers: Headers) -> None:
    """An ERP export lists the buyer's Company code beside the Vendor."""
    parties = {at: words.PARTIES.intersection(words.words_of(headers.texts[at])) for at in kinds}
    if any(kinds[at] <= _NAME and found - words.VAGUE_PARTIES for at, found in parties.items()):
        for at, found in parties.items():
            is_name = words.NAMES.intersection(words.words_of(headers.texts[at]))
            if found and found <= words.VAGUE_PARTIES and not is_name:
                kinds[at] = _TEXT


def _demote_shared_codes(
    kinds: dict[int, int], headers: Headers, texts: dict[int, list[str]]
) -> None:
    """A bare Code that stands after the suppliers, and that several share, is a category's."""
    for named in [at for at, kind in kinds.items() if kind in (_SUPPLIER, _NAME)]:
        for at, kind in kinds.items():
            is_code = kind == _BARE_ID and words.label_of(headers.texts[at]) != "id"
            if is_code and at > named and len(set(texts[at])) < len(set(texts[named])):
                kinds[at] = _OTHER_ID


def _pick_key(
    kinds: dict[int, int],
    known: Set[int],
    counters: Set[int],
    name: int | None,
    is_aggregated: bool,
    findings: Findings,
) -> int:
    def unlikeliness(column: int) -> tuple[bool, bool, float, int]:
        kind: float = kinds[column]
        # Among order lines, a bare ID is the line's.
        if is_aggregated and kind == _BARE_ID:
            kind = _NAME + 0.5
        # With no telling header, a table starts with what it lists.
        if kind == _OTHER_ID:
            kind = _TEXT
        return column not in known, column == name, kind, column

    usable = [column for column, kind in kinds.items() if kind != _DATE_OR_FLAG]
    if usable or counters:
        return min(usable, key=unlikeliness) if usable else min(counters)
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


def _warn_if_guessed(headers: Headers, key: int, kinds: dict[int, int], findings: Findings) -> None:
    rivals = [at for at, kind in kinds.items() if at != key and kind in (_OTHER_ID, _TEXT)]
    if kinds.get(key) in (_OTHER_ID, _TEXT) and rivals:
        findings.warn(
            "key_assumed",
            "It is taken to name the suppliers, as no header reads like Supplier. If another "
            f"column does, say so, as in `key_column={headers.reference(rivals[0])}`.",
            column=key,
            option="key_column",
        )


def _check_is_upright(headers: Headers, key: int, keys: list[str], findings: Findings) -> None:
    """A bid tabulation often has a column for each supplier."""
    criteria = [text for text in keys if _reads_like_criterion(text)]
    bidders = [text for text in headers.texts[key + 1 :] if _reads_like_bidder(text)]
    if words.label_of(headers.texts[key]) in words.CRITERIA:
        signs = [headers.texts[key]]
    elif len(criteria) >= max(2, len(keys) / 2):
        signs = criteria
    elif len(bidders) >= 2 and not words.names_supplier(headers.texts[key]):
        signs = bidders
    else:
        return
    findings.error(
        "transposed_table",
        f"The table seems to have a column for each supplier ({quote_all(signs, 3)}), but a "
        "supplier must be a row. Turn it round (Paste Special, Transpose), or set "
        f"`key_column={headers.reference(key)}` if the rows are suppliers.",
        column=key,
        option="key_column",
    )


def _reads_like_criterion(text: str) -> bool:
    """Unit price and Lead time do, and Quality Castings does not."""
    parts = set(words.words_of(text))
    return bool(parts & words.COMMON_CRITERIA) and parts <= words.COMMON_CRITERIA | words.FILLERS


def _reads_like_bidder(header: str) -> bool:
    """Such as Supplier A or Vendor 2."""
    parts = words.words_of(header)
    return len(parts) == 2 and parts[0] in words.PARTIES and len(parts[1]) == 1
