"""Routes that read and write alternatives, singly or in batches."""

from flask import Response, jsonify

from topsis_rad.api.common_schemas import EXAMPLE_ALTERNATIVES
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, created, tagged
from topsis_rad.api.plumbing.http.preconditions import take_preconditions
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
from topsis_rad.operations.etags import page_etag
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

_PAGE = AlternativePageSchema()


@blueprint.get("")
@blueprint.reads("listAlternatives")
@blueprint.query(AlternativeQuerySchema)
@blueprint.replies(200, AlternativePageSchema, etag=True)
def list_alternatives(query: AlternativeQuery, problem_id: str) -> Response:
    """List the current alternatives, by key.

    In `If-Match`, the `ETag` of any page stands for all of the alternatives.
    """
    page = alternatives.list_alternatives(current_scope(), problem_id, query)
    response = jsonify(_PAGE.dump(page))
    response.set_etag(page_etag(page.etag, response.get_data()))
    return response


@blueprint.post("")
@blueprint.writes("createAlternative", errors=[409], conditional=True)
@blueprint.body(AlternativeCreateSchema, example=EXAMPLE_ALTERNATIVES[0])
@blueprint.replies(201, AlternativeSchema, etag=True)
def create_alternative(new: AlternativeInput, problem_id: str) -> Tagged[Alternative]:
    """Add an alternative.

    `If-Match` takes the `ETag` of `listAlternatives`.
    """
    scope = current_scope()
    alternative = alternatives.create_alternative(scope, problem_id, new, take_preconditions())
    return created(alternative, alternative.id)


@blueprint.post("/batch")
@blueprint.writes("upsertAlternatives", conditional=True)
@blueprint.body(AlternativeBatchSchema, example={"items": EXAMPLE_ALTERNATIVES})
@blueprint.replies(200, BatchCountsSchema, etag=True)
def upsert_alternatives(batch: Batch, problem_id: str) -> Tagged[BatchCounts]:
    """Add or change many alternatives by key, all or nothing.

    `If-Match` takes the `ETag` of `listAlternatives`, or of the last batch or import.
    """
    done = alternatives.upsert_alternatives(
        current_scope(), problem_id, batch, take_preconditions()
    )
    return tagged(done, done.etag)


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
        alternatives.update_alternative(
            scope, problem_id, alternative_id, changes, take_preconditions()
        )
    )


@blueprint.delete("/<alternative_id>")
@blueprint.writes("deleteAlternative", conditional=True)
@blueprint.replies(204)
def delete_alternative(problem_id: str, alternative_id: str) -> None:
    """Delete an alternative.

    The evaluations that hold it keep it.
    """
    alternatives.delete_alternative(
        current_scope(), problem_id, alternative_id, take_preconditions()
    )
