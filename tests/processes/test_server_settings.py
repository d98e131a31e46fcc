"""PostgreSQL servers that are set up otherwise than ours: their settings, and several hosts."""

from datetime import UTC, datetime

import pytest

from tests.support.client import SUPPLIERS, Client
from tests.support.keys import bearer
from tests.support.postgres import connect, own_postgres
from tests.support.servers import environment, run_command, serving, wait_until

pytestmark = pytest.mark.slow

ODD_SETTINGS = {
    "DateStyle": "SQL, DMY",
    "TimeZone": "Pacific/Kiritimati",
    "IntervalStyle": "sql_standard",
    "array_nulls": "off",
    "bytea_output": "escape",
    "client_encoding": "LATIN1",
    "client_min_messages": "debug5",
    "default_transaction_deferrable": "on",
    "default_transaction_isolation": "serializable",
    "extra_float_digits": "-15",
    "quote_all_identifiers": "on",
    "standard_conforming_strings": "off",
    "transform_null_equals": "on",
}


def test_a_databases_settings_change_nothing_that_is_read_or_written(postgres_url):
    with connect(postgres_url) as connection:
        for name, value in ODD_SETTINGS.items():
            connection.execute(f"ALTER DATABASE {connection.info.dbname} SET {name} = '{value}'")
    env, started_at = environment(postgres_url, workers=1), datetime.now(UTC)
    # In that zone it is already the year 10000.
    options = ("--name", "ana", "--role", "admin", "--expires", "9999-12-31T23:00Z")
    made = run_command("keys", "create", *options, env=env)
    assert made.returncode == 0, made.stderr
    keys = ["NULL", "a\\b'c\"{,}", "Łódź", *(f"S{number}" for number in range(300))]
    items = [{"key": key, "values": {"price": 90 + 1 / 3, "quality": 8}} for key in keys]
    with serving(env) as server, Client(server.url, headers=bearer(made.stdout)) as client:
        problem = client.store_problem(alternatives=SUPPLIERS + items)
        assert client.upsert(problem, items)["unchanged"] == len(items)
        created_at = datetime.fromisoformat(client.read(problem)["created_at"])
        assert started_at <= created_at <= datetime.now(UTC)
        stored = client.read_all(f"{problem}/alternatives", limit=1000)
        assert {item["values"]["price"] for item in stored if item["key"] in keys} == {90 + 1 / 3}
        request = {"json": {}, "headers": {"Idempotency-Key": "a\\b"}}
        first, again = (client.post(f"{problem}/evaluations", **request) for _ in range(2))
        assert (first.status_code, first.content) == (201, again.content)
        assert client.read(f"{problem}/evaluations/1/verification")["valid"]
        assert client.read("/v1/audit-events", since=f"{started_at:%Y-%m-%d}")["total"] == 5


def test_of_several_hosts_the_one_that_takes_writes_is_used(postgres):
    with own_postgres() as other, connect(postgres.url) as first, connect(other.url) as second:

        def allow_writes(server, is_allowed):
            setting = f"default_transaction_read_only = {not is_allowed}"
            server.execute(f"ALTER DATABASE several_hosts SET {setting}")

        for server in (first, second):
            server.execute("CREATE DATABASE several_hosts")
        hosts = f"127.0.0.1:{postgres.port},127.0.0.1:{other.port}"
        env = environment(
            f"postgresql://postgres@{hosts}/several_hosts?target_session_attrs=read-write",
            workers=1,
        )
        assert run_command("migrate", env=env).returncode == 0
        allow_writes(first, False)
        with serving(env) as server, Client(server.url) as client:
            problem = client.store_problem()
            with connect(other.url.removesuffix("postgres") + "several_hosts") as database:
                assert database.execute("SELECT count(*) FROM problems").fetchone() == (1,)
            allow_writes(first, True)
            second.execute("DROP DATABASE several_hosts WITH (FORCE)")
            # The first host was migrated too, and lacks the problem.
            wait_until(lambda: client.get(problem).status_code == 404)
        first.execute("DROP DATABASE several_hosts WITH (FORCE)")
