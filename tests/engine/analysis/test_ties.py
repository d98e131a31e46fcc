"""Finding the distinct rows of a table."""

import numpy as np

from topsis_rad.engine.analysis import ties

TABLE = np.array([[2, 0.0], [1, 5], [2, -0.0], [5, 1], [1, 5]])


def test_equal_rows_are_listed_once_in_the_order_that_they_first_come():
    found = [part.tolist() for part in ties.distinct_rows(TABLE)]
    assert found == [[0, 1, 3], [0, 1, 0, 2, 1], [2, 2, 1]]


def test_rows_whose_hashes_clash_are_never_taken_for_equal(monkeypatch):
    monkeypatch.setattr(ties, "_MIXER", np.uint64(0))
    first_rows, distinct_index, _ = ties.distinct_rows(TABLE)
    assert (TABLE[first_rows][distinct_index] == TABLE).all()
