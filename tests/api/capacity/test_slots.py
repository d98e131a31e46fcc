from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.servers import wait_until
from topsis_rad.api.capacity import slots as module
from topsis_rad.api.capacity.slots import MOST_TRANSIT_BYTES, Slots, Ticket
from topsis_rad.errors import UnavailableError


@pytest.fixture
def pool():
    with ThreadPoolExecutor(8) as pool:
        yield pool


def holder(slots, *, is_read=False):
    ticket = Ticket(is_read=is_read)
    slots.take(ticket)
    return ticket


def join(pool, slots, ticket, take=Slots.take):
    """Put a ticket in the line. The future ends when it has a slot or is refused."""
    waiting = pool.submit(take, slots, ticket)
    wait_until(lambda: ticket in slots._line or waiting.done())
    return waiting


def test_slots_go_in_order_of_arrival_but_first_to_one_that_stood_aside(pool):
    slots = Slots(1, 30)
    uploading = holder(slots)
    slots.stand_aside(uploading, 100)
    last, first, second = holder(slots), Ticket(is_read=False), Ticket(is_read=False)
    turns = {ticket: join(pool, slots, ticket) for ticket in (first, second)}
    turns[uploading] = join(pool, slots, uploading, Slots.take_back)
    for expected in (uploading, first, second):
        slots.leave(last)
        turns[expected].result(30)
        assert [ticket for ticket in turns if ticket.has_slot] == [expected]
        last = expected


def test_the_last_slot_is_kept_for_reads(pool):
    slots = Slots(3, 30)
    writes, third = [holder(slots), holder(slots)], Ticket(is_read=False)
    waiting = join(pool, slots, third)
    slots.leave(holder(slots, is_read=True))
    assert not third.has_slot
    slots.leave(writes[0])
    waiting.result(30)
    assert third.has_slot


def test_a_read_gives_up_on_a_line_that_stands_still_and_a_write_waits_on(pool, monkeypatch):
    monkeypatch.setattr(module, "_CHECK_SECONDS", 0.01)
    slots = Slots(1, 30)
    stuck, write = holder(slots), Ticket(is_read=False)
    waiting = join(pool, slots, write)
    with pytest.raises(UnavailableError, match="busy"):
        holder(slots, is_read=True)
    slots.leave(stuck)
    waiting.result(30)
    slots.leave(write)
    assert holder(slots, is_read=True).has_slot


def test_a_write_gives_up_at_the_time_out(monkeypatch):
    monkeypatch.setattr(module, "_CHECK_SECONDS", 0.01)
    slots = Slots(1, 0.05)
    stuck = holder(slots)
    with pytest.raises(UnavailableError, match="busy"):
        holder(slots)
    slots.leave(stuck)
    assert holder(slots).has_slot


def test_a_full_line_refuses_at_once(pool, monkeypatch):
    monkeypatch.setattr(module, "MOST_WAITING", 1)
    slots = Slots(1, 30)
    stuck = holder(slots)
    waiting = join(pool, slots, Ticket(is_read=False))
    refused = join(pool, slots, Ticket(is_read=False))
    assert refused.done()
    assert isinstance(refused.exception(), UnavailableError)
    slots.leave(stuck)
    waiting.result(30)


def test_what_does_not_fit_in_transit_holds_a_slot():
    slots = Slots(3, 30)
    large, small = holder(slots), holder(slots)
    slots.stand_aside(large, MOST_TRANSIT_BYTES - 10)
    slots.stand_aside(small, 10)
    assert (large.has_slot, small.has_slot) == (False, False)
    slots.stand_aside(small, 11)
    assert small.has_slot
    slots.leave(large)
    slots.stand_aside(small, MOST_TRANSIT_BYTES)
    assert not small.has_slot
