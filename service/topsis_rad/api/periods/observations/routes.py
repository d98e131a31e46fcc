"""Routes that store, list and delete observations."""

from topsis_rad.api.periods.observations.schemas import (
    EntryQuerySchema,
    ObservationBatchSchema,
    ObservationCountsSchema,
    ObservationPageSchema,
    ObservationQuerySchema,
)
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.observations import batches, listing
from topsis_rad.operations.observations.batches import ObservationBatch, ObservationCounts
from topsis_rad.operations.observations.listing import ObservationQuery
from topsis_rad.operations.observations.views import Observation
from topsis_rad.operations.paging import Page
from topsis_rad.operations.periods.entries import EntryQuery, list_entries

blueprint = Blueprint(
    "observations", PROBLEM_PATH, "Dated lines, such as deliveries, that values are formed from."
)

_EXAMPLE = {
    "key": "S-001",
    "date": "2026-03-17",
    "values": {"on_time": 1},
    "reference": "PO-4711/2",
    "quantity": 990,
}


@blueprint.get("/observations")
@blueprint.reads("listObservations")
@blueprint.query(ObservationQuerySchema)
@blueprint.replies(200, ObservationPageSchema)
def list_observations(query: ObservationQuery, problem_id: str) -> Page[Observation]:
    """List the observations as they are now, by date."""
    return listing.list_observations(current_scope(), problem_id, query)


@blueprint.post("/observations/batch")
@blueprint.writes("upsertObservations")
@blueprint.body(ObservationBatchSchema, example={"items": [_EXAMPLE]})
@blueprint.replies(200, ObservationCountsSchema)
def upsert_observations(batch: ObservationBatch, problem_id: str) -> ObservationCounts:
    """Store observations, all or nothing. Sending the same again changes nothing.

    One with a `reference` replaces the stored one with that reference, and keeps the values that it
    does not name. Those with none replace what is stored with none for the same key, date and
    criteria, so send all of a supplier's lines of one day together.
    """
    return batches.upsert_observations(current_scope(), problem_id, batch)


@blueprint.delete("/observations/<observation_id>")
@blueprint.writes("deleteObservation")
@blueprint.replies(204)
def delete_observation(problem_id: str, observation_id: str) -> None:
    """Delete an observation. Evaluations that read it keep it."""
    batches.delete_observation(current_scope(), problem_id, observation_id)


@blueprint.get("/evaluations/<int:version>/observations")
@blueprint.reads("listEvaluatedObservations")
@blueprint.query(EntryQuerySchema)
@blueprint.replies(200, ObservationPageSchema)
def list_evaluated_observations(
    query: EntryQuery, problem_id: str, version: int
) -> Page[Observation]:
    """List the observations behind one alternative's values, as the evaluation read them."""
    return list_entries(current_scope(), problem_id, version, query)
