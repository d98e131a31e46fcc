"""Routes that read audit events and what each one changed."""

from topsis_rad.api.access.audit.schemas import (
    AuditChangePageSchema,
    AuditChangeQuerySchema,
    AuditEventPageSchema,
    AuditEventSchema,
    AuditObservationPageSchema,
    AuditRatingPageSchema,
    EventQuerySchema,
)
from topsis_rad.api.plumbing.blueprint import Blueprint, Tagged, tagged
from topsis_rad.api.plumbing.schemas import PageQuerySchema
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.access import audit_reader
from topsis_rad.operations.access.audit_reader import (
    AuditChange,
    AuditChangeQuery,
    AuditEvent,
    EventQuery,
)
from topsis_rad.operations.committees.ratings.listing import ChangedRating, list_rating_changes
from topsis_rad.operations.observations.listing import ChangedObservation, list_observation_changes
from topsis_rad.operations.paging import Page, PageRequest

blueprint = Blueprint("audit", "/v1/audit-events", "Who changed what, and when. For admins.")


@blueprint.get("")
@blueprint.reads("listAuditEvents", role="admin")
@blueprint.query(EventQuerySchema)
@blueprint.replies(200, AuditEventPageSchema)
def list_audit_events(query: EventQuery) -> Page[AuditEvent]:
    """List the workspace's audit events, newest first."""
    return audit_reader.list_events(current_scope(), query)


@blueprint.get("/<event_id>")
@blueprint.reads("getAuditEvent", role="admin")
@blueprint.replies(200, AuditEventSchema, etag=True)
def get_audit_event(event_id: str) -> Tagged[AuditEvent]:
    """Read an audit event."""
    return tagged(audit_reader.get_event(current_scope(), event_id))


@blueprint.get("/<event_id>/changes")
@blueprint.reads("listAuditChanges", role="admin")
@blueprint.query(AuditChangeQuerySchema)
@blueprint.replies(200, AuditChangePageSchema)
def list_audit_changes(query: AuditChangeQuery, event_id: str) -> Page[AuditChange]:
    """List the alternatives that an event changed, each before and after."""
    return audit_reader.list_changes(current_scope(), event_id, query)


@blueprint.get("/<event_id>/observations")
@blueprint.reads("listAuditObservations", role="admin")
@blueprint.query(PageQuerySchema)
@blueprint.replies(200, AuditObservationPageSchema)
def list_audit_observations(page: PageRequest, event_id: str) -> Page[ChangedObservation]:
    """List the observations that an event changed, each before and after."""
    return list_observation_changes(current_scope(), event_id, page)


@blueprint.get("/<event_id>/ratings")
@blueprint.reads("listAuditRatings", role="admin")
@blueprint.query(PageQuerySchema)
@blueprint.replies(200, AuditRatingPageSchema)
def list_audit_ratings(page: PageRequest, event_id: str) -> Page[ChangedRating]:
    """List the ratings that an event changed, each before and after."""
    return list_rating_changes(current_scope(), event_id, page)
