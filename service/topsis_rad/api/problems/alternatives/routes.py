"""Routes that read and write alternatives, singly or in batches."""

from topsis_rad.api.common_schemas import EXAMPLE_ALTERNATIVES
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, created, tagged
from topsis_rad.api.plumbing.context import if_match
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.api.problems.alternatives.schemas import (
    AlternativeBatchSchema,
    AlternativeCreateSchema,
    AlternativePageSchema,
    AlternativeQuerySchema,
    AlternativeSchema,
    AlternativeUpdateSchema,
    BatchCountsSchema,
)
from topsis_rad.operations.paging import Page
from topsis_rad.operations.problems import alternatives
from topsis_rad.operations.problems.alternatives import (
    Alternative,
    AlternativeChanges,
    AlternativeQuery,
    Batch,
)
from topsis_rad.operations.problems.upserts import BatchCounts
from topsis_rad.operations.problems.value_table import AlternativeInput

blueprint = Blueprint(
    "alternatives", PROBLEM_PATH + "/alternatives", "The suppliers or bids, and their values."
)


@blueprint.get("")
@blueprint.reads("listAlternatives")
@blueprint.query(AlternativeQuerySchema)
@blueprint.replies(200, AlternativePageSchema)
def list_alternatives(query: AlternativeQuery, problem_id: str) -> Page[Alternative]:
    """List the current alternatives, by key."""
    return alternatives.list_alternatives(current_scope(), problem_id, query)


@blueprint.post("")
@blueprint.writes("createAlternative", errors=[409])
@blueprint.body(AlternativeCreateSchema, example=EXAMPLE_ALTERNATIVES[0])
@blueprint.replies(201, AlternativeSchema, etag=True)
def create_alternative(new: AlternativeInput, problem_id: str) -> Tagged[Alternative]:
    """Add an alternative."""
    alternative = alternatives.create_alternative(current_scope(), problem_id, new)
    return created(alternative, alternative.id)


@blueprint.post("/batch")
@blueprint.writes("upsertAlternatives")
@blueprint.body(AlternativeBatchSchema, example={"items": EXAMPLE_ALTERNATIVES})
@blueprint.replies(200, BatchCountsSchema)
def upsert_alternatives(batch: Batch, problem_id: str) -> BatchCounts:
    """Add or change many alternatives by key, all or nothing."""
    return alternatives.upsert_alternatives(current_scope(), problem_id, batch)


@blueprint.get("/<alternative_id>")
@blueprint.reads("getAlternative")
@blueprint.replies(200, AlternativeSchema, etag=True)
def get_alternative(problem_id: str, alternative_id: str) -> Tagged[Alternative]:
    """Read an alternative."""
    return tagged(alternatives.get_alternative(current_scope(), problem_id, alternative_id))


@blueprint.patch("/<alternative_id>")
@blueprint.writes("updateAlternative", conditional=True)
@blueprint.body(AlternativeUpdateSchema, example={"values": {"price": 88.5}})
@blueprint.replies(200, AlternativeSchema, etag=True)
def update_alternative(
    changes: AlternativeChanges, problem_id: str, alternative_id: str
) -> Tagged[Alternative]:
    """Change an alternative.

    `values`, `notes` and `attributes` merge by key, and null removes an entry.
    """
    scope = current_scope()
    return tagged(
        alternatives.update_alternative(scope, problem_id, alternative_id, changes, if_match())
    )


@blueprint.delete("/<alternative_id>")
@blueprint.writes("deleteAlternative", conditional=True)
@blueprint.replies(204)
def delete_alternative(problem_id: str, alternative_id: str) -> None:
    """Delete an alternative.

    The evaluations that hold it keep it.
    """
    alternatives.delete_alternative(current_scope(), problem_id, alternative_id, if_match())
