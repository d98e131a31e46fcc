"""The ETag of all of a problem's alternatives, and the preconditions that are checked on it."""

from topsis_rad.errors import StaleError
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions, etag_of
from topsis_rad.operations.problems.problems import view_problem
from topsis_rad.store.models import ProblemRow

_CURE = "List them again, and send that list's ETag in If-Match."


def alternatives_etag(problem: ProblemRow) -> str:
    """An ETag that changes whenever any alternative does. It reads none of them."""
    # Every change to an alternative raises last_block, and each one lists every criterion.
    return etag_of([problem.id, problem.last_block, sorted(problem.criterion_keys)])


def require_same_alternatives(problem: ProblemRow, preconditions: Preconditions) -> None:
    """Refuse unless the alternatives of a locked problem meet the preconditions.

    The problem's own ETag will do in If-Match, for a client that only relies on its criteria.
    """
    if preconditions == UNCONDITIONAL:
        return
    etag = alternatives_etag(problem)
    if not (preconditions.accepts(etag) or preconditions.accepts(etag_of(view_problem(problem)))):
        raise StaleError(
            "The alternatives or the problem have changed since you read them, or If-Match holds "
            f"the ETag of something else. {_CURE}"
        )
    preconditions.require_none(etag)


def require_seen_before_deleting(etag: str, preconditions: Preconditions, deleted: int) -> None:
    """Refuse to delete from the set that had `etag` on the strength of the problem's own ETag."""
    if deleted and not preconditions.accepts(etag):
        raise StaleError(
            f"This would delete alternatives ({deleted:,}), and If-Match holds the problem's ETag, "
            f"which does not show that you have seen them. {_CURE}"
        )
