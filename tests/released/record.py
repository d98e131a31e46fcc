"""Record what this release stores, for later ones to open.

TEST_DATABASE_URL=postgresql://... python -m tests.released.record v2
"""

import json
import random
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import httpx

from tests.support.client import CRITERIA, LEVELS, SUPPLIERS, Client
from tests.support.databases import SERVER_URL, temporary_database
from tests.support.keys import make_key
from tests.support.tender import store_tender
from topsis_rad.app import create_app
from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings

ODD_KEY = "Müller & Söhne/007 🏭"


def tell_story(client):
    """A problem that has been through every kind of change."""
    audit = {"key": "audit", "direction": "benefit", "weight": 0, "grades": {"No": 0, "Yes": 1}}
    levels = {
        "audit": {"veto": 1, "desired": 1},
        **LEVELS,
        "quality": {**LEVELS["quality"], "if_missing": 6},
    }
    # More than fit one block.
    many = [
        {
            "key": f"S{index:02}",
            "values": {"audit": 1, "price": 70 + index * 0.9, "quality": 4 + index % 7},
        }
        for index in range(66)
    ]
    texts = {"notes": {"price": 'Offer "7"\n=2'}, "attributes": {"city": "Århus"}}
    odd = {"key": ODD_KEY, "values": {"audit": 1, "price": 1e-7, "quality": 1e21}, **texts}
    standings = [{"name": "Preferred", "min_score": 0.7}]
    problem = client.store_problem(
        [audit, *CRITERIA], [*SUPPLIERS, *many, odd], levels, standings=standings
    )
    profile = client.first(f"{problem}/profiles")
    client.evaluate(problem, label="Q1", as_of="2026-03-31")

    client.ok("DELETE", client.first(f"{problem}/alternatives", key="North"))
    client.ok("PATCH", f"{problem}?force=true", {"criteria": CRITERIA})
    client.evaluate(problem, method="topsis", normalization="minmax")

    lead_time = {"key": "lead time", "direction": "cost", "unit": "days"}
    client.ok("PATCH", problem, {"criteria": [*CRITERIA, lead_time]})
    days = {"veto": 30, "desired": 5, "if_missing": 20}
    client.ok("PATCH", profile, {"levels": {"audit": None, "lead time": days}})
    client.ok("POST", f"{profile}/lock")
    client.upsert(problem, [{"key": "North", "values": {"price": 95, "lead time": 7}}])
    client.evaluate(problem, restates=1)
    client.evaluate(problem, label="Q3")

    client.ok("DELETE", client.store_problem())
    return problem


def record_replies(client, problem):
    paths = ["/v1/session", "/v1/problems", f"{problem}/profiles", f"{problem}/alternatives"]
    paths += [f"{problem}/history?key=North", "/v1/audit-events"]
    paths += [f"{problem}/evaluations/{version}" for version in (1, 2, 3, 4)]
    events = client.read("/v1/audit-events", action="alternatives.upserted")["items"]
    paths += [f"/v1/audit-events/{event['id']}/changes?limit=3" for event in events]
    return {path: client.read(path) for path in paths}


def record_every_method(client, folder):
    """A bundle for each method and normalization, which pins the bits that its engine gave."""
    chance = random.Random(1)
    criteria = [
        {"key": "price", "direction": "cost", "weight": 0.35},
        {"key": "quality", "direction": "benefit", "weight": 1 / 3},
        {"key": "defects", "direction": "cost", "weight": 0.2},
        {"key": "audit", "direction": "benefit", "weight": 0},
    ]
    loose = {
        "price": {"veto": 130, "desired": 70},
        "quality": {"veto": 0, "desired": 10, "if_missing": 4.5},
        "defects": {"veto": 2e-3, "desired": 0},
        "audit": {"veto": 1, "desired": 1},
    }

    def supplier(number):
        values = {
            "price": round(chance.uniform(70, 130), 2),
            "quality": None if number == 3 else chance.randint(0, 10),
            "defects": None if number == 5 else chance.uniform(0, 2e-3),
            "audit": int(number != 7),
        }
        return {"key": f"S{number}", "values": values}

    suppliers = [supplier(number) for number in range(11)]
    suppliers.append({**suppliers[0], "key": "Twin"})
    standings = [{"name": "Preferred", "min_score": 0.6}, {"name": "Approved", "min_score": 0.4}]
    requests = [
        (loose | {"price": {"veto": 120, "desired": 90}}, {"method": "topsis_rad"}),
        (loose, {"method": "topsis_fixed"}),
        *(
            (None, {"method": "topsis", "normalization": normalization})
            for normalization in ("vector", "minmax", "max", "sum")
        ),
    ]
    for levels, request in requests:
        problem = client.store_problem(criteria, suppliers, levels, standings=standings)
        client.evaluate(problem, **request)
        bundle = client.get(f"{problem}/evaluations/1/export", params={"format": "json"})
        (folder / f"bundle-{'-'.join(request.values())}.json").write_bytes(bundle.content)
    problem = store_tender(client)
    client.evaluate(problem)
    bundle = client.get(f"{problem}/evaluations/1/export", params={"format": "json"})
    (folder / "bundle-tender.json").write_bytes(bundle.content)


@contextmanager
def client_of(url, key_name):
    with closing(Service(Settings(database_url=url))) as service:
        service.migrate()
        headers = make_key(service, key_name, "admin", "north")
        with Client(transport=httpx.WSGITransport(create_app(service)), headers=headers) as client:
            yield client


def record(url, folder, engine):
    with client_of(url, "erp") as client:
        problem = tell_story(client)
        replies = record_replies(client, problem)
        bundle = client.get(f"{problem}/evaluations/1/export", params={"format": "json"})
        headers = {"Authorization": client.headers["Authorization"]}
    recording = {"headers": headers, "problem": problem, "replies": replies}
    (folder / f"{engine}.json").write_text(json.dumps(recording) + "\n")
    return bundle.content


def main(release):
    if not SERVER_URL:
        sys.exit("Set TEST_DATABASE_URL, since a release is recorded on both databases.")
    folder = Path(__file__).with_name(release)
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        with temporary_database(Path(scratch), None) as url:
            (folder / "bundle.json").write_bytes(record(url, folder, "sqlite"))
            with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as database:
                database.execute("VACUUM INTO ?", [str(folder / "sqlite.database")])
            with client_of(url, "bundles") as client:
                record_every_method(client, folder)
        with temporary_database(Path(scratch)) as url:
            record(url, folder, "postgresql")
            options = ["--inserts", "--no-owner", "--no-privileges", url.replace("+psycopg", "")]
            dump = subprocess.check_output(["pg_dump", *options], text=True)
    # Without psql's own commands, any driver can run it.
    lines = [line for line in dump.split("\n") if line and not line.startswith(("\\", "--"))]
    (folder / "postgresql.sql").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
