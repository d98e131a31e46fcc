"""Keeps glibc from holding on to memory that large requests freed. Elsewhere it does nothing."""

import ctypes
import mmap
import platform
from contextlib import suppress
from pathlib import Path

_GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_M_ARENA_MAX = -8
# Below this, the next request gains more from reusing free memory than the machine would.
_LARGE_RESIDENT_BYTES = 256 * 2**20


def share_one_arena() -> None:
    """Make all threads allocate from one pool, which glibc calls an arena.

    By default each thread has its own, and each keeps what its largest request freed.
    """
    if _GLIBC:
        _GLIBC.mallopt(_M_ARENA_MAX, 1)


def release_free_memory() -> None:
    """Return glibc's free memory to the system, if the process has grown large.

    Python keeps its small objects in another pool, so they cannot reuse that memory.
    """
    with suppress(OSError):
        resident_pages = int(Path("/proc/self/statm").read_text().split()[1])
        if _GLIBC and resident_pages * mmap.PAGESIZE > _LARGE_RESIDENT_BYTES:
            _GLIBC.malloc_trim(0)
