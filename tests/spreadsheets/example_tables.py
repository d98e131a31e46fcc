"""Small tables, and a stored problem, that several test modules read."""

from topsis_rad.spreadsheets.options import Destination, StoredCriterion

TABLE = "Supplier,Price,Days\nA,10,4\nB,20,6\nC,30,11\n"
ROWS = {"A": [10, 4], "B": [20, 6], "C": [30, 11]}

PROBLEM = Destination(
    [
        StoredCriterion("lead_time", unit="days"),
        StoredCriterion("q", name="Audit result", grades={"Good": 3, "Poor": 1, "None": 0}),
    ]
)

ORDERS = """ID,Date,Supplier,Region,Price,Defects
71,2026-01-15,North,EU,10,
72,2026-02-20,South,US,14,
73,2026-03-31,North,EU,30,2
74,2026-04-01,North,EU,11,1
75,2025-12-01,North,EU,,
"""
