"""The routes that give an evaluator what they have to rate."""

from flask import Response, request

from topsis_rad.api.committees.sheets.schemas import (
    FormattedSheetQuery,
    RatingSheetQuerySchema,
    RatingSheetSchema,
    WorkbookQuerySchema,
)
from topsis_rad.api.files.imports.uploads import ANY_FILE, BINARY
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope, finish_reading
from topsis_rad.operations.committees.files import workbooks
from topsis_rad.operations.committees.ratings import rating_sheets
from topsis_rad.operations.committees.ratings.rating_sheets import RatingSheet, SheetQuery
from topsis_rad.operations.files.exports import MEDIA_TYPES

blueprint = Blueprint("sheets", PROBLEM_PATH, "What one evaluator has to rate, and has rated.")

# Generated clients go by the first type of a reply, so the typed sheet and the bytes each need an
# operation.
_OR_WORKBOOK = {"content": {MEDIA_TYPES["xlsx"]: {"schema": BINARY}}}
_WORKBOOK = {
    "description": f"The workbook. With `Accept: {ANY_FILE}`, it is sent under that type.",
    "headers": {
        "Content-Disposition": {"description": "A name for the file.", "schema": {"type": "string"}}
    },
    "content": {ANY_FILE: {"schema": BINARY}, MEDIA_TYPES["xlsx"]: {"schema": BINARY}},
}


@blueprint.get("/rating-sheet")
@blueprint.reads("getRatingSheet", for_evaluators=True)
@blueprint.query(RatingSheetQuerySchema)
@blueprint.describe(responses={200: _OR_WORKBOOK})
@blueprint.replies(200, RatingSheetSchema)
def get_rating_sheet(query: FormattedSheetQuery, problem_id: str) -> RatingSheet | Response:
    """Read one evaluator's sheet. It holds no stored value, no other mark and no result."""
    if query.format == "xlsx":
        return _workbook(query, problem_id, MEDIA_TYPES["xlsx"])
    return rating_sheets.get_rating_sheet(current_scope(), problem_id, query)


@blueprint.get("/rating-sheet/workbook")
@blueprint.reads("downloadRatingSheet", for_evaluators=True)
@blueprint.describe(responses={"200": _WORKBOOK})
@blueprint.query(WorkbookQuerySchema)
def download_rating_sheet(query: SheetQuery, problem_id: str) -> Response:
    """Download one evaluator's sheet as a workbook to fill in, which `importRatings` reads back."""
    accepted = request.accept_mimetypes.best_match([MEDIA_TYPES["xlsx"], ANY_FILE])
    response = _workbook(query, problem_id, accepted or MEDIA_TYPES["xlsx"])
    response.vary.add("Accept")
    return response


def _workbook(query: SheetQuery, problem_id: str, media_type: str) -> Response:
    export = workbooks.export_rating_sheet(current_scope(), problem_id, query)
    finish_reading()
    headers = {"Content-Disposition": f'attachment; filename="{export.file_name}"'}
    return Response(export.write(), mimetype=media_type, headers=headers)
