"""What a title such as "Evaluator: Estates" says of the marks under it."""

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.formats.grid import GridRow, single_line_of
from topsis_rad.spreadsheets.ratings.rating_headers import role_of
from topsis_rad.spreadsheets.ratings.rating_names import RatingNames
from topsis_rad.spreadsheets.ratings.rating_table import Part


def named_in_title(
    row: GridRow, part: Part, names: RatingNames, expected: str | None
) -> str | None:
    """The evaluator or period that a title names, in one cell or two.

    A person who is none of the committee's is given as written, unless their name only adds to the
    `expected` one, as a surname does.
    """
    cells = list(map(single_line_of, row.filled))
    for cell, following in zip(cells, [*cells[1:], ""], strict=True):
        label, colon, rest = cell.partition(":")
        if role_of(label) != part:
            continue
        text = rest.strip() or following
        if len(found := names.find(part, text)) == 1:
            return found[0]
        written = set(words.words_of(text))
        # Beside an empty "Evaluator:" may stand the form's next label.
        is_name = part == "evaluator" and colon and written and (rest.strip() or ":" not in text)
        if is_name and expected and not written.issuperset(words.words_of(expected)):
            return text
    return None
