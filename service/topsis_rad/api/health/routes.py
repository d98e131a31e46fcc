"""Routes for liveness, readiness and Prometheus metrics. They need no API key."""

from flask import Response, current_app

from topsis_rad import __version__
from topsis_rad.api.health import monitoring
from topsis_rad.api.health.metrics import Metrics
from topsis_rad.api.plumbing.blueprint import Blueprint
from topsis_rad.api.plumbing.context import current_service
from topsis_rad.api.plumbing.fields import Text
from topsis_rad.api.plumbing.schemas import ResponseSchema

blueprint = Blueprint("health", "", "Probes for whatever runs the service.")

_EXAMPLE_METRICS = 'topsis_rad_requests_total{method="POST",route="/v1/rankings",status="200"} 7.0'
_METRICS = {
    "description": "Prometheus's text format.",
    "content": {"text/plain": {"schema": {"type": "string"}, "example": _EXAMPLE_METRICS}},
}
_HEALTHY = {"status": "ok", "version": __version__}


class HealthSchema(ResponseSchema):
    status = Text(example="ok")
    version = Text("The service's release.", example="1.0.0")


@blueprint.get("/healthz")
@blueprint.reads("checkHealth")
@blueprint.replies(200, HealthSchema)
def check_health() -> dict[str, str]:
    """Check that the process answers."""
    return _HEALTHY


@blueprint.get("/readyz")
@blueprint.reads("checkReadiness", errors=[503])
@blueprint.replies(200, HealthSchema)
def check_readiness() -> dict[str, str]:
    """Check that the database is reachable and migrated."""
    current_service().check_ready()
    return _HEALTHY


@blueprint.get("/metrics")
@blueprint.reads("getMetrics")
@blueprint.describe(responses={"200": _METRICS})
def get_metrics() -> Response:
    """Read the counts and durations of requests, over all of this replica's workers."""
    metrics: Metrics = current_app.extensions[monitoring.EXTENSION]
    return Response(metrics.text(), content_type="text/plain; version=0.0.4; charset=utf-8")
