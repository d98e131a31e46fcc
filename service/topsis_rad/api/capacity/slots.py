"""A worker's slots, one for each request at work, and the line of those that wait for one."""

import time
from collections import OrderedDict
from threading import Event, Lock

from topsis_rad.errors import UnavailableError

MOST_WAITING = 384
# What the requests with no slot may hold, together, of bodies and replies.
MOST_TRANSIT_BYTES = 2**26
# A read gives up once the line has stood still for this many checks. With a single long one, a
# pause of the whole process would pass for a standstill.
_STILL_CHECKS = 3
_CHECK_SECONDS = 0.5


class Ticket:
    """A request's claim to a slot. A read stores nothing, and has at most a small body."""

    __slots__ = ("has_slot", "is_read", "transit_bytes")

    def __init__(self, *, is_read: bool) -> None:
        self.is_read, self.has_slot, self.transit_bytes = is_read, False, 0


class Slots:
    """Hands out slots in order of arrival, and keeps the last one for reads.

    Other requests may compute for long or wait for a lock, and reads should go on meanwhile.
    """

    def __init__(self, count: int, timeout_seconds: float) -> None:
        self._timeout_seconds = timeout_seconds
        self._lock = Lock()
        self._free, self._free_for_others = count, max(count - 1, 1)
        self._line: OrderedDict[Ticket, Event] = OrderedDict()
        self._transit_bytes = 0
        self._times_freed = 0

    def take(self, ticket: Ticket) -> None:
        """Wait for a slot, at the end of the line. Refuse if the line is full or the wait long."""
        self._take(ticket, is_returning=False)

    def take_back(self, ticket: Ticket) -> None:
        """Wait for a slot at the front of the line, if this request stood aside."""
        if not ticket.has_slot:
            self._take(ticket, is_returning=True)

    def stand_aside(self, ticket: Ticket, size: int) -> None:
        """Give up the slot while a client sends or takes `size` bytes, which may be slow.

        If those bytes would be too many in transit, the request holds a slot instead.
        """
        with self._lock:
            if self._transit_bytes - ticket.transit_bytes + size <= MOST_TRANSIT_BYTES:
                self._set_transit(ticket, size)
                self._free_slot(ticket)
                return
        self.take_back(ticket)

    def leave(self, ticket: Ticket) -> None:
        """Give up all that the request holds."""
        with self._lock:
            self._set_transit(ticket, 0)
            self._free_slot(ticket)

    def _take(self, ticket: Ticket, *, is_returning: bool) -> None:
        with self._lock:
            if self._has_room_for(ticket):
                self._give_slot(ticket)
                return
            if not is_returning and len(self._line) >= MOST_WAITING:
                raise _busy()
            called = self._line[ticket] = Event()
            self._line.move_to_end(ticket, last=not is_returning)
        self._wait(ticket, called)
        with self._lock:
            if not ticket.has_slot:
                del self._line[ticket]
                raise _busy()

    def _wait(self, ticket: Ticket, called: Event) -> None:
        deadline, still_checks = time.monotonic() + self._timeout_seconds, 0
        while time.monotonic() < deadline and not (
            ticket.is_read and still_checks == _STILL_CHECKS
        ):
            times_freed = self._times_freed
            if called.wait(_CHECK_SECONDS):
                return
            still_checks = still_checks + 1 if times_freed == self._times_freed else 0

    def _has_room_for(self, ticket: Ticket) -> bool:
        return self._free > 0 and (ticket.is_read or self._free_for_others > 0)

    def _give_slot(self, ticket: Ticket) -> None:
        ticket.has_slot = True
        self._free -= 1
        self._free_for_others -= not ticket.is_read
        self._set_transit(ticket, 0)

    def _free_slot(self, ticket: Ticket) -> None:
        if not ticket.has_slot:
            return
        ticket.has_slot = False
        self._free += 1
        self._free_for_others += not ticket.is_read
        self._times_freed += 1
        if first := next(filter(self._has_room_for, self._line), None):
            self._give_slot(first)
            self._line.pop(first).set()

    def _set_transit(self, ticket: Ticket, size: int) -> None:
        self._transit_bytes += size - ticket.transit_bytes
        ticket.transit_bytes = size


def _busy() -> UnavailableError:
    return UnavailableError(
        "The service is busy with other requests. Try again shortly.", code="busy"
    )
