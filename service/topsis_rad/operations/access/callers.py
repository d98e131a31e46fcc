"""Who is calling, and what their role allows."""

from dataclasses import dataclass
from typing import Literal, get_args

from topsis_rad.errors import ForbiddenError
from topsis_rad.text import quote

Role = Literal["viewer", "editor", "admin"]
# Each may do all that the ones before it may.
ROLES: tuple[Role, ...] = get_args(Role)
# It is below them all, and reaches only the operations that say so.
EVALUATOR_ROLE = "evaluator"
DEFAULT_WORKSPACE = "default"


@dataclass(frozen=True)
class Appointment:
    """The one problem that an evaluator's key opens, and whose marks it reaches there."""

    problem_id: str
    evaluator_id: str


@dataclass(frozen=True)
class Caller:
    """Who is acting. Without a name, it is whoever reaches an open service or runs the command."""

    name: str | None = None
    role: str = "admin"
    workspace: str = DEFAULT_WORKSPACE
    appointment: Appointment | None = None

    @property
    def authenticated(self) -> bool:
        return self.name is not None

    def require(self, role: Role, action: str) -> None:
        """Refuse unless the caller has `role` or a higher one. The message names `action`."""
        enough = ROLES[ROLES.index(role) :]
        if self.role not in enough:
            raise ForbiddenError(
                f"The key {quote(self.name or '')} has the role {self.role}, and {action} needs "
                f"{' or '.join(enough)}. Use another key.",
                code="role_required",
            )


ANYONE = Caller()
