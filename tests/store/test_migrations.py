import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import JSON, inspect

from tests.support.client import assert_refused
from tests.support.databases import SERVER_URL, execute, temporary_database
from topsis_rad.errors import UnavailableError
from topsis_rad.operations.access.api_keys import create_key
from topsis_rad.operations.service import KEY_CACHE_SECONDS, Service
from topsis_rad.settings import Settings
from topsis_rad.store.models import Base
from topsis_rad.store.revisions import alembic_config


def json_default_differs(_context, _found_column, column, found, default, _rendered):
    """PostgreSQL has no = for JSON, so compare the text. None leaves other types to Alembic."""
    if isinstance(column.type, JSON):
        return (found and found.removesuffix("::json")) != (default and f"'{default.arg}'")
    return None


def test_the_migrations_make_the_schema_of_the_models(database_url):
    with closing(Service(Settings(database_url=database_url))) as service:
        service.migrate()
        with service.database.engine.connect() as connection:
            options = {
                "compare_server_default": json_default_differs,
                "version_table": "topsis_rad_version",
                "include_name": lambda name, *_: name != "alembic_version",
            }
            context = MigrationContext.configure(connection, opts=options)
            assert compare_metadata(context, Base.metadata) == []
            # Alembic does not compare primary keys.
            for name, table in Base.metadata.tables.items():
                found = inspect(connection).get_pk_constraint(name)["constrained_columns"]
                assert found == table.primary_key.columns.keys()


def test_migrating_again_changes_nothing(client, service, stored_rows):
    client.evaluate(client.store_problem())
    before = stored_rows()
    service.migrate()
    assert stored_rows() == before


def test_of_several_that_migrate_a_new_database_at_once_all_succeed(service_with, database_url):
    services = [service_with(database_url=database_url) for _ in range(6)]
    start = threading.Barrier(len(services), timeout=30)

    def migrate(service):
        start.wait()
        service.migrate()
        service.check_usable()

    with ThreadPoolExecutor(len(services)) as pool:
        list(pool.map(migrate, services))
    assert not services[0].is_blank()


def test_a_migration_that_fails_leaves_nothing(service_with, database_url):
    service = service_with(database_url=database_url)
    execute(service, "CREATE TABLE audit_chunks (id integer)")
    with pytest.raises(UnavailableError, match=r"audit_chunks.*already exists"):
        service.migrate()
    assert inspect(service.database.engine).get_table_names() == ["audit_chunks"]


def test_a_newer_database_is_refused_even_while_serving(service_with, client_with, database_url):
    service, client = (
        service_with(database_url=database_url),
        client_with(database_url=database_url),
    )
    service.migrate()
    problem = client.store_problem()
    execute(service, "UPDATE topsis_rad_version SET version_num = '9999'")
    time.sleep(KEY_CACHE_SECONDS)
    for path in ("/readyz", problem):
        assert_refused(client.get(path), 503, "newer than this code", code="database_newer")
    for start in (service.migrate, service.check_usable):
        with pytest.raises(UnavailableError, match=r'"9999".*Run the newer release'):
            start()


def test_a_writer_that_was_let_in_before_a_migration_is_refused_after_it(
    service_with, database_url
):
    service = service_with(database_url=database_url)
    service.migrate()
    with service.transaction(writes=True) as scope:
        execute(service, "UPDATE topsis_rad_version SET version_num = '9999'")
        with pytest.raises(UnavailableError) as refusal:
            create_key(scope, "late", "admin", None)
    assert refusal.value.code == "database_newer"
    assert column(service, "SELECT name FROM api_keys") == []


def column(service, query):
    with service.database.engine.connect() as connection:
        return sorted(connection.exec_driver_sql(query).scalars())


def migrate_as_the_first_release(service, revision):
    config = alembic_config()
    with service.database.engine.begin() as connection:
        config.attributes.update(connection=connection, version_table="alembic_version")
        command.upgrade(config, revision)


@pytest.mark.parametrize("theirs", [[], ["0001"], ["0002"], ["0003"], ["0002", "ae1027a6acf"]])
def test_another_applications_version_table_is_left_alone(service_with, database_url, theirs):
    service = service_with(database_url=database_url)
    execute(service, "CREATE TABLE alembic_version (version_num varchar(32) PRIMARY KEY)")
    for revision in theirs:
        execute(service, f"INSERT INTO alembic_version VALUES ('{revision}')")
    assert service.is_blank()
    for step in (service.migrate, service.migrate, service.check_usable, service.check_ready):
        step()
    assert column(service, "SELECT * FROM alembic_version") == theirs


@pytest.mark.parametrize(
    ("revision", "meanwhile", "left"),
    [
        ("0001", None, ["see topsis_rad_version"]),
        ("0002", None, ["see topsis_rad_version"]),
        ("0002", "INSERT INTO alembic_version VALUES ('ae1027a6acf')", ["ae1027a6acf"]),
        ("0002", "UPDATE alembic_version SET version_num = '0001'", ["0001"]),
        ("0002", "DELETE FROM alembic_version", []),
    ],
)
def test_a_database_of_the_first_release_is_adopted(
    service_with, database_url, revision, meanwhile, left
):
    service = service_with(database_url=database_url)
    migrate_as_the_first_release(service, revision)
    if meanwhile:
        execute(service, meanwhile)
    assert not service.is_blank()
    with pytest.raises(UnavailableError, match="Run `topsis-rad migrate`"):
        service.check_ready()
    service.migrate()
    service.check_usable()
    assert column(service, "SELECT * FROM alembic_version") == left


def test_the_old_version_table_may_be_dropped_for_good(service_with, database_url):
    service = service_with(database_url=database_url)
    service.migrate()
    execute(service, "DROP TABLE alembic_version")
    service.migrate()
    service.check_usable()
    assert not inspect(service.database.engine).has_table("alembic_version")


@pytest.mark.skipif(not SERVER_URL, reason="A SQLite file is always Unicode")
@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_a_database_that_is_not_utf8_is_refused(service_with, tmp_path, encoding):
    options = f"ENCODING '{encoding}' LOCALE 'C' LOCALE_PROVIDER libc TEMPLATE template0"
    with temporary_database(tmp_path, options=options) as url:
        service = service_with(database_url=url)
        for start in (service.migrate, service.check_usable):
            with pytest.raises(UnavailableError, match=f"{encoding}.*ENCODING 'UTF8'"):
                start()
        assert service.is_blank()
