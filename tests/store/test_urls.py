from contextlib import closing

import pytest
from click.testing import CliRunner

from tests.support.servers import environment
from topsis_rad.cli import main
from topsis_rad.settings import Settings
from topsis_rad.store.connections.database import Database

# Each is refused before anything is connected to.
SERVER = "postgresql://ana:secret@127.0.0.1:1/bids"


def migrate(url):
    return CliRunner().invoke(main, ["migrate"], env=environment(url), catch_exceptions=False)


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("u@a:1,b:2/d", {"user": "u", "host": "a,b", "port": "1,2", "dbname": "d"}),
        ("a:1,b/d?sslmode=require", {"host": "a,b", "port": "1,", "sslmode": "require"}),
        ("u:p%40,:@[::1]:1,[::2]:2", {"password": "p@,:", "host": "::1,::2", "port": "1,2"}),
        ("a,[::2]/d", {"host": "a,::2", "port": ","}),
        ("%2Frun%2Fpg:1,b:2/d", {"host": "/run/pg,b", "port": "1,2"}),
        ("u@%2Frun%2Fpg/d", {"host": "/run/pg"}),
        ("a/d?sslmode=allow&sslmode=require", {"sslmode": "require"}),
        # The first release read these so.
        ("u:a/b?c#d,e:f@a:1/d", {"password": "a/b?c#d,e:f", "host": "a", "port": 1}),
        ("u@corp:p@[::1]:1/d", {"user": "u@corp", "password": "p", "host": "::1", "port": 1}),
        ("a,b:2/d", {"host": "a,b", "port": 2}),
        ("/d?host=a:1&host=b:2", {"host": "a,b", "port": "1,2"}),
        ("/d?host=/run/pg&options=-c+jit%3Doff", {"host": "/run/pg", "options": "-c jit=off"}),
        ("a/d?prepare_threshold=0&autocommit=true&sslmode=", {"host": "a"}),
    ],
)
def test_a_postgresql_url_is_read(rest, expected):
    with closing(Database(Settings(f"postgres://{rest}"))) as database:
        _, options = database.engine.dialect.create_connect_args(database.engine.url)
    assert {name: options[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("url", "mention"),
    [
        (f"{SERVER}?ssl_mode=require", 'the option "ssl_mode"'),
        (f"{SERVER}?context=secret", 'the option "context"'),
        (f"{SERVER}?connect_timeout=soon", 'gives "connect_timeout" a value'),
        (f"{SERVER}?sslmode=require;password=secret", 'gives "sslmode" a value'),
        (f"{SERVER}?target_session_attrs=main", 'gives "target_session_attrs" a value'),
        (f"{SERVER}?keepalives=secret", 'gives "keepalives" a value'),
        (f"{SERVER}?password:secret=1", "must name"),
        (f"{SERVER}?host=a,b&port=1,2,3", "must name"),
        (f"{SERVER}?port=secret", "must name"),
        (f"{SERVER}?application_name=%00", "must name"),
        ("postgresql://ana@127.0.0.1:99999/bids", 'gives "port" a value'),
        ("postgresql://ana:secret/bids", "must name"),
        ("postgresql://ana:top@secret@127.0.0.1/bids", "@ is %40"),
        ("postgresql://ana:top@a?secret=b@127.0.0.1/bids", "@ is %40"),
        ("postgresql://ana:secret@a:1,b:x/bids", "several hosts"),
        ("postgresql://ana:secret@a..b/bids", "must name"),
        ("sqlite://ana:secret@host/a.db", "must name"),
        ("sqlite:///a.db?uri=secret", 'gives "uri" a value'),
        ("sqlite:///a.db?cached_statements=1&cached_statements=2", 'gives "cached_statements"'),
        ("sqlite:///file:a?uri=true&mode=memory", "must name"),
        ("sqlite:///file:a.db?uri=true&mode=append", "no such access mode"),
        ("sqlite://", "must name"),
    ],
)
def test_a_bad_url_is_explained_without_its_password(url, mention, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    finished = migrate(url)
    assert finished.exit_code == 1
    assert mention in finished.stderr
    assert "secret" not in finished.output
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["journal_mode", "timeout", "check_same_thread"])
def test_a_sqlite_option_that_has_no_effect_gets_a_warning(name, tmp_path, caplog):
    assert migrate(f"sqlite:///{tmp_path}/a.db?{name}=secret").exit_code == 0
    assert f'the option "{name}", which has no effect' in caplog.text
    assert "secret" not in caplog.text
