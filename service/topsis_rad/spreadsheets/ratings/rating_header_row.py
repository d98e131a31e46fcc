"""Finds the header of a sheet of ratings by what it names, as it may have no number to go by."""

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.formats.grid import Grid, GridRow
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS
from topsis_rad.spreadsheets.layout.headers import Headers, read_headers
from topsis_rad.spreadsheets.ratings.rating_headers import role_of, stems_of
from topsis_rad.spreadsheets.ratings.rating_names import RatingNames
from topsis_rad.spreadsheets.ratings.rating_source import RatingSource

# Over all of a file's sheets. Matching a cell is slow, and is done under the problem's lock.
_SEARCHED_CELLS = 4_000


def find_rating_header(grid: Grid, source: RatingSource, names: RatingNames) -> int | None:
    """The index of the first of the rows that name the most columns, if any names enough."""
    top, columns = Grid(rows=grid.rows[:SEARCHED_ROWS]), source.columns
    references = [pair.rpartition(":")[0] for pair in source.options.column]
    references += [columns.criterion_column or "", columns.mark_column or ""]
    # A letter names a column in any row.
    references = [each for each in references if each and not each.startswith("@")]
    best, most, budget = None, 0, _SEARCHED_CELLS // len(source.grids)
    for index, row in enumerate(top.rows):
        if budget < 0 or (best is not None and names.find("key", row.filled[0])):
            break
        headers = read_headers(top, index)
        budget -= len(headers.texts)
        if (count := _count_known(headers, row, names) + sum(map(headers.has, references))) > most:
            best, most = index, count
    return best


def _count_known(headers: Headers, row: GridRow, names: RatingNames) -> int:
    """How many headers name a part of a rating, if they could head a table of them."""
    texts = headers.texts
    criteria = sum(names.match_rated(text) is not None for text in texts)
    roles = [role for text in texts if (role := role_of(text))]
    names_suppliers = any(map(words.names_supplier, texts))
    count = len(roles) + names_suppliers
    if criteria:
        # A row of a long table names a criterion too, but beside its supplier.
        is_data = not names_suppliers and any(names.find("key", cell) for cell in row.filled)
        return 0 if is_data else count + criteria
    named = [
        found[0]
        for text in texts
        for stem, _ in ((text, False), *stems_of(text))
        if (found := names.find("key", stem) or names.find("evaluator", stem))
    ]
    is_long = "criterion" in roles or ("mark" in roles and names_suppliers)
    lists_suppliers = len(names.committee.suppliers.keys() & named) > 1
    is_header = (is_long and count + len(named) > 1) or lists_suppliers
    return count + len(named) if is_header else 0
