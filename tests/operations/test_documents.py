import pytest
from sqlalchemy import update

from tests.support.client import CRITERIA, LEVELS, assert_refused
from topsis_rad.store.models import ProblemRow, ProfileRow


@pytest.mark.parametrize(
    ("table", "stored", "mention"),
    [
        (ProblemRow, {"criteria": [{**CRITERIA[0], "later": 1}]}, "criterion"),
        (ProfileRow, {"levels": {"price": {**LEVELS["price"], "later": 1}}}, "level"),
        (ProfileRow, {"standings": [{"name": "A", "min_score": 0, "later": 1}]}, "standing"),
    ],
)
def test_rules_with_an_unknown_field_are_not_scored(client, service, table, stored, mention):
    problem = client.store_problem()
    with service.database.engine.begin() as connection:
        connection.execute(update(table).values(stored))
    response = client.post(f"{problem}/evaluations", json={})
    assert_refused(response, 503, mention, '"later"', "upgrade", code="format_newer")
