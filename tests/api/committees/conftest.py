import pytest

from tests.support.committee import Tender


@pytest.fixture
def tender(client):
    return Tender(client)


@pytest.fixture
def marked(tender):
    """Alder leads, though Birch has the best single mark."""
    tender.mark(Alder=[4, 4, 4], Birch=[5, 4, 1])
    return tender
