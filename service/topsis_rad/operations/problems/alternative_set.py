"""The ETag of all of a problem's alternatives, and the preconditions that are checked on it."""

from topsis_rad.errors import StaleError
from topsis_rad.operations.etags import Preconditions, etag_of
from topsis_rad.store.models import ProblemRow


def alternatives_etag(problem: ProblemRow) -> str:
    """An ETag that changes whenever any alternative does. It reads none of them."""
    # Every change to an alternative raises last_block, and each one lists every criterion.
    return etag_of([problem.id, problem.last_block, sorted(problem.criterion_keys)])


def require_same_alternatives(problem: ProblemRow, preconditions: Preconditions) -> None:
    """Refuse unless the alternatives of a locked problem meet the preconditions."""
    etag = alternatives_etag(problem)
    if not preconditions.accepts(etag):
        raise StaleError(
            "The alternatives have changed since you read them, or If-Match holds the ETag of "
            "something else, such as the problem. List them again, and send that list's ETag."
        )
    preconditions.require_none(etag)
