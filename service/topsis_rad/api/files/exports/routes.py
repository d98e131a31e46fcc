"""The route that downloads an evaluation as a file."""

from flask import Response, request

from topsis_rad.api.files.exports.schemas import AuditBundleSchema, ExportQuerySchema
from topsis_rad.api.files.imports.uploads import ANY_FILE, BINARY
from topsis_rad.api.plumbing.blueprint import EVALUATION_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope, finish_reading
from topsis_rad.operations.files import exports
from topsis_rad.operations.files.exports import MEDIA_TYPES, ExportRequest

blueprint = Blueprint("exports", EVALUATION_PATH + "/export", "An evaluation as a file.")

_FILE = {
    "description": f"The file. With `Accept: {ANY_FILE}`, every format is sent under that type.",
    "headers": {
        "Content-Disposition": {"description": "A name for the file.", "schema": {"type": "string"}}
    },
    # Generated clients go by the first type, and so hand back the bytes of any format.
    "content": {
        ANY_FILE: {"schema": BINARY},
        MEDIA_TYPES["csv"]: {"schema": BINARY},
        MEDIA_TYPES["xlsx"]: {"schema": BINARY},
        MEDIA_TYPES["html"]: {"schema": BINARY},
        MEDIA_TYPES["json"]: {"schema": AuditBundleSchema},
    },
}


@blueprint.get("")
@blueprint.reads("exportEvaluation")
@blueprint.describe(responses={"200": _FILE})
@blueprint.query(ExportQuerySchema)
def export_evaluation(query: ExportRequest, problem_id: str, version: int) -> Response:
    """Download an evaluation as CSV, as a report in XLSX or HTML, or as an audit bundle."""
    export = exports.export_evaluation(current_scope(), problem_id, version, query)
    finish_reading()
    media_type = request.accept_mimetypes.best_match([export.media_type, ANY_FILE])
    headers = {
        "Content-Disposition": f'attachment; filename="{export.file_name}"',
        "Vary": "Accept",
    }
    if export.content_policy:
        headers["Content-Security-Policy"] = f"{export.content_policy}; frame-ancestors 'none'"
    return Response(export.write(), mimetype=media_type or export.media_type, headers=headers)
