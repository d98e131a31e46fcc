"""Routes that record and read decisions."""

from topsis_rad.api.committees.decisions.schemas import (
    DecisionCreateSchema,
    DecisionPageSchema,
    DecisionQuerySchema,
    DecisionSchema,
)
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, created, tagged
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.awards import decisions
from topsis_rad.operations.awards.decisions import Decision, DecisionQuery, NewDecision
from topsis_rad.operations.paging import Page

blueprint = Blueprint("decisions", PROBLEM_PATH + "/decisions", "Awards, which never change.")


@blueprint.get("")
@blueprint.reads("listDecisions")
@blueprint.query(DecisionQuerySchema)
@blueprint.replies(200, DecisionPageSchema)
def list_decisions(query: DecisionQuery, problem_id: str) -> Page[Decision]:
    """List the decisions, newest first."""
    return decisions.list_decisions(current_scope(), problem_id, query)


@blueprint.post("")
@blueprint.writes("recordDecision", errors=[409])
@blueprint.body(
    DecisionCreateSchema, example={"version": 1, "awarded": ["S-001"], "reason": "The best score."}
)
@blueprint.replies(201, DecisionSchema, etag=True)
def record_decision(new: NewDecision, problem_id: str) -> Tagged[Decision]:
    """Record an award, for good. A later one supersedes it, and debriefs follow it."""
    decision = decisions.record_decision(current_scope(), problem_id, new)
    return created(decision, decision.id)


@blueprint.get("/<decision_id>")
@blueprint.reads("getDecision")
@blueprint.replies(200, DecisionSchema, etag=True)
def get_decision(problem_id: str, decision_id: str) -> Tagged[Decision]:
    """Read a decision."""
    return tagged(decisions.get_decision(current_scope(), problem_id, decision_id))
