"""Clients that keep writing through faults, and an account of what they were told.

Batch number n sets every supplier's one value to n, which makes its score n / SCALE, and adds a
marker with no value. So any state, stored or frozen, shows which batches it holds.
"""

import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from queue import Empty, SimpleQueue

import httpx
import pytest

from tests.support.client import Client
from topsis_rad.store.alternative_writer import WRITE_CHUNK_ROWS

SCALE = 100_000
# More than one block holds.
SUPPLIERS = 80
_COUNTER = {"key": "counter", "attributes": {"count": "0"}}


class Ledger:
    def __init__(self, client):
        self._headers = {"Authorization": client.headers["Authorization"]}
        self._suppliers = [f"S{number:05}" for number in range(SUPPLIERS)]
        self.problem = client.store_problem(
            [{"key": "stamp", "direction": "benefit"}],
            [_COUNTER],
            {"stamp": {"veto": 0, "desired": SCALE}},
        )
        # Empty rows between the suppliers make a short batch span two chunks, as long ones do.
        early = [{"key": key} for key in self._suppliers[:-10]]
        vacating = [{"key": f"V{number}"} for number in range(WRITE_CHUNK_ROWS)]
        client.upsert(self.problem, early + vacating)
        client.upsert(self.problem, [_COUNTER, *early], mode="replace")
        self.acknowledged = {}
        # What kept a write from being acknowledged: 503, or the name of a transport error.
        self.setbacks = []
        self._numbers, self._unanswered = count(1), SimpleQueue()
        self.write(client, "batch")

    def client(self, server):
        return Client(server.url, headers=self._headers)

    def write(self, client, kind):
        """Retry a write that got no answer, or else make a new one of this kind."""
        try:
            name = self._unanswered.get_nowait()
        except Empty:
            name = f"{kind}-{next(self._numbers)}"
        try:
            reply = self._send(client, name)
        except httpx.TransportError as error:
            setback = type(error).__name__
        else:
            if reply.is_success:
                self.acknowledged[name] = reply.json()
                return
            setback = reply.status_code
            assert setback == 503, reply.text
        self._unanswered.put(name)
        self.setbacks.append(setback)
        time.sleep(0.05)

    @contextmanager
    def under_load(self, server, clients=4, seconds=180):
        """Half the clients send batches and half evaluate, until the block or the time ends."""
        stop, deadline = threading.Event(), time.monotonic() + seconds

        def work(kind):
            with self.client(server) as client:
                while not stop.is_set() and time.monotonic() < deadline:
                    self.write(client, kind)

        with ThreadPoolExecutor(clients) as pool:
            running = [pool.submit(work, kind) for kind in ["batch", "evaluation"] * (clients // 2)]
            try:
                yield
            finally:
                stop.set()
                for worker in running:
                    worker.result()

    def check_whole(self, client):
        """All that was acknowledged is there once, and the state is that of whole batches."""
        names = self._committed(client)
        assert max(Counter(names).values()) == 1
        assert self.acknowledged.keys() <= set(names)
        batches = [name for name in names if name.startswith("batch")]
        stored = client.read_all(f"{self.problem}/alternatives", limit=10_000)
        assert {item["key"]: item["values"]["stamp"] for item in stored} == {
            **dict.fromkeys(self._suppliers, _number(batches[-1])),
            **dict.fromkeys(["counter", *batches]),
        }
        evaluations = client.read_all(f"{self.problem}/evaluations")[::-1]
        assert [(item["version"], item["label"]) for item in evaluations] == list(
            enumerate([name for name in names if name not in batches], 1)
        )

    def settle(self, client):
        """Retry what is unanswered, repeat what was answered, and check every snapshot."""
        for _ in range(self._unanswered.qsize()):
            self.write(client, "batch")
        assert self._unanswered.empty()
        for name, reply in self.acknowledged.items():
            repeat = self._send(client, name)
            assert (repeat.headers["Idempotent-Replayed"], repeat.json()) == ("true", reply)
        self.check_whole(client)
        names, batches = self._committed(client), []
        assert set(names) == self.acknowledged.keys()
        for name in names:
            if name.startswith("batch"):
                batches.append(name)
                # A batch that was applied twice would have found its marker there.
                assert self.acknowledged[name]["created"] >= 1
            else:
                self._check_snapshot(client, self.acknowledged[name], batches)
        self.verify_snapshots(client)

    def verify_snapshots(self, client):
        """Verifying one version also opens and scores again a run of those before it."""
        version = client.read(f"{self.problem}/evaluations/latest")["version"]
        while version:
            verdict = client.read(f"{self.problem}/evaluations/{version}/verification")
            assert (verdict["valid"], verdict["recomputed"]) == (True, True), verdict
            version = verdict["contents_checked_from"] - 1

    def _check_snapshot(self, client, told, batches):
        path = f"{self.problem}/evaluations/{told['version']}"
        assert client.read(path) == told
        assert told["counts"]["incomplete"] == len(batches) + 1
        ranked = client.read(f"{path}/results", status="ranked", limit=10_000)["items"]
        assert len(ranked) == len(self._suppliers)
        (score,) = {result["score"] for result in ranked}
        assert score == pytest.approx(_number(batches[-1]) / SCALE, rel=1e-6)

    def _committed(self, client):
        """The writes in the audit trail, oldest first."""
        events = client.read_all("/v1/audit-events", limit=1000)[::-1]
        ids = [event["request_id"] or "" for event in events]
        return [name for name in ids if name.startswith(("batch-", "evaluation-"))]

    def _send(self, client, name):
        path, body = "evaluations", {"label": name}
        if name.startswith("batch"):
            values = {"stamp": _number(name)}
            items = [{"key": key, "values": values} for key in self._suppliers]
            path, body = "alternatives/batch", {"items": [*items, {"key": name}]}
        headers = {"Idempotency-Key": name, "X-Request-Id": name}
        return client.post(f"{self.problem}/{path}", json=body, headers=headers)


def _number(name):
    return int(name.partition("-")[2])
