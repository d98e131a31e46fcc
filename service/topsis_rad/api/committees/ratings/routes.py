"""Routes that store and list ratings and moderations."""

from topsis_rad.api.committees.ratings.schemas import (
    FrozenModerationPageSchema,
    FrozenModerationQuerySchema,
    FrozenRatingQuerySchema,
    ModerationCreateSchema,
    ModerationPageSchema,
    ModerationQuerySchema,
    ModerationSchema,
    RatingBatchSchema,
    RatingPageSchema,
    RatingQuerySchema,
)
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, created, tagged
from topsis_rad.api.plumbing.http.preconditions import take_preconditions
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.api.problems.alternatives.schemas import BatchCountsSchema
from topsis_rad.operations.committees import frozen_marks, moderations
from topsis_rad.operations.committees.frozen_marks import FrozenMarkQuery
from topsis_rad.operations.committees.moderations import NewModeration
from topsis_rad.operations.committees.ratings import batches, listing
from topsis_rad.operations.committees.ratings.batches import RatingBatch
from topsis_rad.operations.committees.ratings.listing import MarkQuery, RatingQuery
from topsis_rad.operations.committees.views import AgreedMark, Moderation, Rating
from topsis_rad.operations.paging import Page
from topsis_rad.operations.problems.upserts import BatchCounts

blueprint = Blueprint("ratings", PROBLEM_PATH, "Evaluators' marks, and those that they agree on.")

_CELL = {"key": "S-001", "criterion": "method"}
_RATING = {
    "evaluator": "Engineering",
    **_CELL,
    "value": 4,
    "comment": "A clear plan for the roof lights.",
}
_MODERATION = {**_CELL, "value": 3, "reason": "The plan leaves out the scaffolding."}


@blueprint.get("/ratings")
@blueprint.reads("listRatings", for_evaluators=True)
@blueprint.query(RatingQuerySchema)
@blueprint.replies(200, RatingPageSchema)
def list_ratings(query: RatingQuery, problem_id: str) -> Page[Rating]:
    """List the ratings as they are now. An evaluator's key gets only its own."""
    return listing.list_ratings(current_scope(), problem_id, query)


@blueprint.post("/ratings/batch")
@blueprint.writes("upsertRatings", for_evaluators=True)
@blueprint.body(RatingBatchSchema, example={"items": [_RATING]})
@blueprint.replies(200, BatchCountsSchema)
def upsert_ratings(batch: RatingBatch, problem_id: str) -> BatchCounts:
    """Store ratings by evaluator, key, criterion and period, all or nothing.

    Those that it does not name stay as they are. An evaluator's key stores only its own.
    """
    return batches.upsert_ratings(current_scope(), problem_id, batch)


@blueprint.get("/moderations")
@blueprint.reads("listModerations")
@blueprint.query(ModerationQuerySchema)
@blueprint.replies(200, ModerationPageSchema)
def list_moderations(query: MarkQuery, problem_id: str) -> Page[Moderation]:
    """List the moderations as they are now."""
    return moderations.list_moderations(current_scope(), problem_id, query)


@blueprint.post("/moderations")
@blueprint.writes("createModeration")
@blueprint.body(ModerationCreateSchema, example=_MODERATION)
@blueprint.replies(201, ModerationSchema, etag=True)
def create_moderation(new: NewModeration, problem_id: str) -> Tagged[Moderation]:
    """Record an agreed mark, which stands in for the combined one. The ratings stay.

    It replaces an earlier moderation of the same mark.
    """
    moderation = moderations.create_moderation(current_scope(), problem_id, new)
    return created(moderation, moderation.id)


@blueprint.get("/moderations/<moderation_id>")
@blueprint.reads("getModeration")
@blueprint.replies(200, ModerationSchema, etag=True)
def get_moderation(problem_id: str, moderation_id: str) -> Tagged[Moderation]:
    """Read a moderation."""
    return tagged(moderations.get_moderation(current_scope(), problem_id, moderation_id))


@blueprint.delete("/moderations/<moderation_id>")
@blueprint.writes("deleteModeration", conditional=True)
@blueprint.replies(204)
def delete_moderation(problem_id: str, moderation_id: str) -> None:
    """Delete a moderation, so that the ratings count again. Evaluations that read it keep it."""
    moderations.delete_moderation(current_scope(), problem_id, moderation_id, take_preconditions())


@blueprint.get("/evaluations/<int:version>/ratings")
@blueprint.reads("listEvaluatedRatings")
@blueprint.query(FrozenRatingQuerySchema)
@blueprint.replies(200, RatingPageSchema)
def list_evaluated_ratings(query: FrozenMarkQuery, problem_id: str, version: int) -> Page[Rating]:
    """List the ratings behind an evaluation, as it read them."""
    return frozen_marks.list_frozen_ratings(current_scope(), problem_id, version, query)


@blueprint.get("/evaluations/<int:version>/moderations")
@blueprint.reads("listEvaluatedModerations")
@blueprint.query(FrozenModerationQuerySchema)
@blueprint.replies(200, FrozenModerationPageSchema)
def list_evaluated_moderations(
    query: FrozenMarkQuery, problem_id: str, version: int
) -> Page[AgreedMark]:
    """List the moderations behind an evaluation, as it read them."""
    return frozen_marks.list_frozen_moderations(current_scope(), problem_id, version, query)
