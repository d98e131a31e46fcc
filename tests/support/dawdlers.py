"""Clients that begin something on a connection to our own server, and do not finish it."""

import socket

_POST = b"POST /v1/rankings HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n"
DAWDLERS = {
    "idle": b"",
    "lingering": b"GET /healthz HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n",
    "in the headers": b"GET /healthz HTTP/1.1\r\nHost: a\r\nX-Slow: ",
    "in an unwanted body": b"GET /healthz HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\n",
    "in a refused body": _POST + b"Content-Length: 9000000\r\n\r\n",
    "in a body": _POST + b"Authorization: KEY\r\nContent-Length: 99\r\n\r\n{",
    "in a chunked body": _POST + b"Authorization: KEY\r\nTransfer-Encoding: chunked\r\n\r\n9\r\n{",
    "not reading": b"GET /docs/swagger-ui-bundle.js HTTP/1.1\r\nHost: a\r\n\r\n" * 6,
}


def dawdle(server, how, key=None):
    """An open socket. `key` is the header with an API key, for the ways that need one."""
    peer = server.connect()
    peer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    start = DAWDLERS[how]
    peer.sendall(start.replace(b"KEY", key["Authorization"].encode()) if key else start)
    return peer
