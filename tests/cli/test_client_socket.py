import socket
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from gunicorn.http.errors import LimitRequestHeaders

from tests.support.servers import wait_until
from topsis_rad.cli.server.client_socket import LEAST_BYTES_PER_SECOND, ClientSocket


@pytest.fixture
def ends():
    ours, theirs = socket.socketpair()
    with ours, theirs, ThreadPoolExecutor(1) as pool:
        yield ours, theirs, pool


def read_slow_sender(ends, piece, *, in_head):
    """Read 40 pieces, which come far more often than the patience, and in all take longer."""
    ours, theirs, pool = ends

    def send():
        for _ in range(40):
            theirs.sendall(piece)
            time.sleep(0.02)
        theirs.shutdown(socket.SHUT_WR)

    client = ClientSocket(ours, 0.5)
    if in_head:
        client.begin_head()
    pool.submit(send)
    return b"".join(iter(lambda: client.recv(8192), b""))


def test_a_slow_body_that_keeps_coming_is_read_whole(ends):
    piece = b"x" * LEAST_BYTES_PER_SECOND
    assert read_slow_sender(ends, piece, in_head=False) == piece * 40


@pytest.mark.parametrize(("size", "in_head"), [(1, False), (LEAST_BYTES_PER_SECOND, True)])
def test_a_trickle_of_a_body_and_any_slow_head_run_out_of_time(ends, size, in_head):
    with pytest.raises(TimeoutError):
        read_slow_sender(ends, b"x" * size, in_head=in_head)


def test_a_head_has_a_size_limit(ends):
    ours, theirs, _ = ends
    client = ClientSocket(ours, 30)
    client.begin_head()
    theirs.sendall(b"x" * 70_000)
    assert sum(len(client.recv(8192)) for _ in range(8)) == 65_536
    with pytest.raises(LimitRequestHeaders, match="65,536"):
        client.recv(8192)


def test_bytes_and_files_beyond_the_kernels_buffer_arrive_whole(ends, tmp_path):
    ours, theirs, pool = ends
    content = bytes(range(256)) * 8192
    (tmp_path / "file").write_bytes(content)
    received = pool.submit(lambda: b"".join(iter(lambda: theirs.recv(2**16), b"")))
    client = ClientSocket(ours, 30)
    client.sendall(content)
    with (tmp_path / "file").open("rb") as file:
        client.sendfile(file, 3, len(content) - 5)
    client.close()
    assert received.result(30) == content + content[3:-2]


def test_hanging_up_wakes_a_thread_that_waits_to_send(ends):
    ours, _, pool = ends
    client = ClientSocket(ours, 30)
    sending = pool.submit(client.sendall, bytes(2**23))
    wait_until(lambda: client.behind_since)
    client.hang_up()
    assert isinstance(sending.exception(20), BrokenPipeError)


def test_a_steady_reader_gets_all_although_the_socket_seldom_reports_room():
    def read_steadily():
        size = 0
        for _ in range(20):
            size += len(theirs.recv(2**15))
            time.sleep(0.1)
        return size + sum(map(len, iter(lambda: theirs.recv(2**20), b"")))

    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        socket.create_connection(listener.getsockname()) as theirs,
        ThreadPoolExecutor(1) as pool,
        listener.accept()[0] as ours,
    ):
        received = pool.submit(read_steadily)
        ClientSocket(ours, 1).sendall(bytes(2**24))
        ours.shutdown(socket.SHUT_WR)
        assert received.result(30) == 2**24
