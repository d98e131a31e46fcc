"""The Flask application."""

from flask import Flask, Response

from topsis_rad.api.access.audit import routes as audit
from topsis_rad.api.access.session import routes as session
from topsis_rad.api.analysis import routes as analysis
from topsis_rad.api.analysis.suggestions import routes as suggestions
from topsis_rad.api.analysis.weights import routes as weights
from topsis_rad.api.capacity.admission import limit_requests_at_work
from topsis_rad.api.committees.agreement import routes as agreement
from topsis_rad.api.committees.decisions import routes as decisions
from topsis_rad.api.committees.evaluators import routes as evaluators
from topsis_rad.api.committees.ratings import routes as ratings
from topsis_rad.api.committees.sheets import routes as sheets
from topsis_rad.api.comparisons import routes as comparisons
from topsis_rad.api.comparisons.history import routes as history
from topsis_rad.api.evaluations import routes as evaluations
from topsis_rad.api.evaluations.debriefs import routes as debriefs
from topsis_rad.api.evaluations.explanations import routes as explanations
from topsis_rad.api.files.exports import routes as exports
from topsis_rad.api.files.imports import routes as imports
from topsis_rad.api.health import routes as health
from topsis_rad.api.health.monitoring import monitor_requests
from topsis_rad.api.overview import routes as overview
from topsis_rad.api.periods import routes as periods
from topsis_rad.api.periods.observations import routes as observations
from topsis_rad.api.plumbing.access import guard_routes
from topsis_rad.api.plumbing.context import EXTENSION
from topsis_rad.api.plumbing.failures import register_failure_handlers
from topsis_rad.api.plumbing.http.cors import allow_origins
from topsis_rad.api.plumbing.http.path_prefix import serve_under
from topsis_rad.api.plumbing.json import OrjsonProvider
from topsis_rad.api.problems import routes as problems
from topsis_rad.api.problems.alternatives import routes as alternatives
from topsis_rad.api.problems.profiles import routes as profiles
from topsis_rad.api.rankings import routes as rankings
from topsis_rad.api.reference import routes as reference
from topsis_rad.api.spec.document import Api
from topsis_rad.api.verification import routes as verifications
from topsis_rad.api.workbench import routes as workbench
from topsis_rad.operations.service import Service

_RESOURCES = (
    rankings,
    problems,
    alternatives,
    profiles,
    observations,
    evaluators,
    ratings,
    sheets,
    evaluations,
    periods,
    agreement,
    decisions,
    comparisons,
    history,
    overview,
    explanations,
    debriefs,
    verifications,
    analysis,
    weights,
    suggestions,
    imports,
    exports,
    session,
    audit,
    health,
)


def create_app(service: Service) -> Flask:
    """Build the application: its monitoring, access check, routes and error handlers."""
    app = Flask(__name__, static_folder=None)
    app.json = OrjsonProvider(app)
    app.url_map.merge_slashes = False  # an empty id is a 404, not a redirect to another route
    app.extensions[EXTENSION] = service
    serve_under(app, service.settings.path_prefix)
    allow_origins(app, service.settings.cors_origins)
    limit_requests_at_work(app, service.settings)
    guard_routes(app, service)
    api = Api(app)
    for resource in _RESOURCES:
        api.register_blueprint(resource.blueprint)
    app.register_blueprint(reference.blueprint)
    app.register_blueprint(workbench.blueprint)
    register_failure_handlers(app)
    app.after_request(_forbid_sniffing)
    monitor_requests(app)
    return app


def _forbid_sniffing(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
