"""The fast parser for long columns agrees with the parser for one cell."""

import random

import numpy as np

from topsis_rad.spreadsheets.numbers.number_columns import parse_cells


def test_a_long_column_parses_exactly_as_its_cells_do_one_by_one():
    rng = random.Random(0)
    pieces = [*"0000123456789.,.,-() %€e\n", "000", "\uff11", "n/a", "kg", ",-"]
    cells = ["".join(rng.choices(pieces, k=rng.randint(0, 7))).strip() for _ in range(4000)]
    for _ in range(2000):
        value = rng.uniform(-1, 1) * 10 ** rng.randint(-6, 17)
        cells.append(rng.choice([value, repr(value), f"{value:,.3f}", f"${value:.9f}"]))

    together, alone = parse_cells(cells), [parse_cells([cell]) for cell in cells]

    assert together.is_number.sum() > 2500
    np.testing.assert_array_equal(together.with_point, [each.with_point[0] for each in alone])
    np.testing.assert_array_equal(together.with_comma, [each.with_comma[0] for each in alone])
    assert together.units == ["".join(each.units) for each in alone]
    assert list(together.non_number_places) == [
        index for index, each in enumerate(alone) if each.non_numbers
    ]
