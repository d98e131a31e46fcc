"""Loopback servers that can lag or go silent: a proxy, and a stand-in for PostgreSQL."""

import socket
import struct
import time
from contextlib import AbstractContextManager, suppress
from math import inf
from threading import Event, Thread


class _Link(AbstractContextManager):
    """Each reply is `lag` seconds late, and none is sent while `flowing` is clear."""

    def __init__(self):
        self.lag, self.flowing = 0, Event()
        self.flowing.set()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port, self.peers = self._listener.getsockname()[1], []
        self._accepting = _in_thread(self._accept)

    def __exit__(self, *_):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._accepting.join()
        self._listener.close()
        self.flowing.set()
        self.hang_up()

    def hang_up(self):
        for peer in self.peers:
            with peer, suppress(OSError):
                peer.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        while True:
            peer, _ = self._listener.accept()
            self.peers.append(peer)
            _in_thread(self._serve, peer)

    def _reply(self, peer, data):
        time.sleep(self.lag)
        self.flowing.wait()
        peer.sendall(data)


class Proxy(_Link):
    def __init__(self, target_port):
        self._target_port, self.bytes_until_silence = target_port, inf
        super().__init__()

    def _serve(self, peer):
        with socket.create_connection(("127.0.0.1", self._target_port)) as target:
            _in_thread(self._pass_back, target, peer)
            try:
                while data := peer.recv(2**16):
                    self.bytes_until_silence -= len(data)
                    if self.bytes_until_silence < 0:
                        self.flowing.clear()
                    self.flowing.wait()
                    target.sendall(data)
            finally:
                target.shutdown(socket.SHUT_RDWR)

    def _pass_back(self, target, peer):
        while data := target.recv(2**16):
            self._reply(peer, data)


class StandIn(_Link):
    """Speaks enough of PostgreSQL's protocol to answer each plain statement with its version.

    It lets the quick suite test waiting, on a machine that has no PostgreSQL.
    """

    VERSION = "PostgreSQL 15.0"

    @property
    def url(self):
        return f"postgresql://ana@127.0.0.1:{self.port}/bids?sslmode=disable&gssencmode=disable"

    def _serve(self, peer):
        column = b"\0\1version\0" + struct.pack("!IhIhih", 0, 0, 25, -1, -1, 0)
        row = struct.pack("!hi", 1, len(self.VERSION)) + self.VERSION.encode()
        result = _message(b"T", column) + _message(b"D", row) + _message(b"C", b"SELECT 1\0")
        _read_body(peer)
        welcome = _message(b"R", bytes(4)) + _message(b"S", b"client_encoding\0UTF8\0")
        self._reply(peer, welcome + _message(b"Z", state := b"I"))
        while peer.recv(1) == b"Q":
            text = _read_body(peer)
            state = {b"BEGIN": b"T", b"COMMI": b"I", b"ROLLB": b"I"}.get(text[:5], state)
            self._reply(peer, result * (text.count(b";") + 1) + _message(b"Z", state))


def _message(kind, body):
    return kind + struct.pack("!i", len(body) + 4) + body


def _read_body(peer):
    size = int.from_bytes(peer.recv(4, socket.MSG_WAITALL))
    return peer.recv(max(size - 4, 0), socket.MSG_WAITALL)


def _in_thread(work, *arguments):
    def run():
        with suppress(OSError):  # either end may leave at any time
            work(*arguments)

    thread = Thread(target=run, daemon=True)
    thread.start()
    return thread
