"""Routes that preview a file, and import it as a new problem or into an existing one."""

from collections.abc import Callable

from flask import request

from topsis_rad.api.capacity.large_request_lock import acquire_large_request_lock
from topsis_rad.api.files.imports.queries import (
    AlternativeImportQuerySchema,
    FileQuery,
    ObservationImportQuerySchema,
    PreviewQuerySchema,
    ProblemImportQuerySchema,
    RatingImportQuerySchema,
)
from topsis_rad.api.files.imports.schemas import (
    AlternativeImportSchema,
    ImportPreviewSchema,
    ObservationImportSchema,
    ProblemImportSchema,
    RatingImportSchema,
)
from topsis_rad.api.files.imports.uploads import Upload, read_upload, takes_file
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, tagged
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.api.plumbing.http.preconditions import take_preconditions
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.committees.files import imports as rating_imports
from topsis_rad.operations.committees.files.imports import RatingImport, RatingImportRequest
from topsis_rad.operations.files import imports, line_imports
from topsis_rad.operations.files.imports import AlternativeImport, Preview, ProblemImport
from topsis_rad.operations.files.line_imports import ObservationImport
from topsis_rad.operations.files.lines import calendar_of, open_line_file
from topsis_rad.operations.files.tables import open_file
from topsis_rad.spreadsheets.findings import bad_option
from topsis_rad.spreadsheets.lines.line_reader import read_lines
from topsis_rad.spreadsheets.reader import read_table
from topsis_rad.spreadsheets.source import Source

blueprint = Blueprint("imports", "", "Suppliers, order lines and ratings from CSV or XLSX files.")

_DEFAULT_NAME = "Imported suppliers"
_LINES = "Supplier,Date,Reference,Quantity,On time\nS-001,2026-03-17,PO-4711/2,990,Yes\n"
_RATINGS = "Supplier,method,Comment\nS-001,4,A clear plan for the roof lights.\n"
_DRY_RUN = {
    "description": "A dry run.",
    "content": {"application/json": {"schema": ProblemImportSchema}},
}


@blueprint.post("/v1/imports/preview")
@blueprint.reads("previewImport", errors=[404])
@takes_file(blueprint)
@blueprint.query(PreviewQuerySchema)
@blueprint.replies(200, ImportPreviewSchema)
def preview_import(query: FileQuery) -> Preview:
    """Show how a file reads, and store nothing.

    Once a table is found the answer is 200, with any faults in `errors`, so that a client can
    show the table and offer the options that settle them.

    With `calendar`, or with `problem_id` and `observations`, the rows are read as order lines.
    """
    settings, calendar = current_settings(), calendar_of(query.options)
    if query.observations and query.problem_id is not None:
        source = _open(open_line_file, read_upload(), query)
        return line_imports.preview_observations(
            current_scope(), query.problem_id, source, query.limit
        )
    if (query.observations and not calendar) or (calendar and query.problem_id is not None):
        raise bad_option(
            "observations" if query.observations else "calendar",
            "To preview order lines, set `calendar=month` for a new problem, or `problem_id=` and "
            "`observations=true` for a stored one.",
        )
    source = _open(open_line_file if calendar else open_file, read_upload(), query)
    if calendar:
        return line_imports.preview_line_import(settings, source, calendar, None, query.limit)
    destination = None
    if query.problem_id is not None:
        destination = imports.find_destination(current_scope(), query.problem_id)
    return imports.preview_import(settings, source, destination, query.limit)


@blueprint.post("/v1/imports")
@blueprint.writes("importProblem")
@takes_file(blueprint)
@blueprint.query(ProblemImportQuerySchema)
@blueprint.describe(responses={"200": _DRY_RUN})
@blueprint.replies(201, ProblemImportSchema)
def import_problem(query: FileQuery) -> tuple[ProblemImport, int, dict[str, str]]:
    """Make a new problem from a file.

    Number columns become criteria, text columns attributes, headings over the criteria groups, and
    rows named veto and desired a profile.

    With `calendar`, the rows are dated order lines. They are stored as observations, and the
    criteria are formed from them.
    """
    upload = read_upload()
    name = query.name or upload.stem or _DEFAULT_NAME
    calendar = calendar_of(query.options)
    source = _open(open_line_file if calendar else open_file, upload, query)
    del upload  # its bytes need not take memory while the table is read
    if calendar:
        lines = read_lines(source)
        made = line_imports.import_observed_problem(
            current_scope(), lines, name, calendar, dry_run=query.dry_run
        )
    else:
        table = read_table(source)
        made = imports.import_problem(current_scope(), table, name, dry_run=query.dry_run)
    if query.dry_run:
        return made, 200, {}
    return made, 201, {"Location": f"{request.script_root}/v1/problems/{made.problem.id}"}


@blueprint.post(PROBLEM_PATH + "/imports")
@blueprint.writes("importAlternatives", conditional=True)
@takes_file(blueprint)
@blueprint.query(AlternativeImportQuerySchema)
@blueprint.replies(200, AlternativeImportSchema, etag=True)
def import_alternatives(query: FileQuery, problem_id: str) -> Tagged[AlternativeImport]:
    """Create or update a problem's alternatives from a file, all or nothing.

    Headers match criterion keys or names whatever their case and spacing. An empty cell makes
    that value missing.

    `If-Match` takes the `ETag` of `listAlternatives`, or of the last batch or import. A dry run
    gives that of the alternatives as they stay.
    """
    source = _open(open_file, read_upload(), query)
    done = imports.import_alternatives(
        current_scope(), problem_id, source, query.mode, take_preconditions(), dry_run=query.dry_run
    )
    return tagged(done, done.etag)


@blueprint.post(PROBLEM_PATH + "/observations/imports")
@blueprint.writes("importObservations")
@takes_file(blueprint, _LINES)
@blueprint.query(ObservationImportQuerySchema)
@blueprint.replies(200, ObservationImportSchema)
def import_observations(query: FileQuery, problem_id: str) -> ObservationImport:
    """Store a file's dated order lines as observations, all or nothing.

    It does what `upsertObservations` does, so sending the same file again changes nothing. Headers
    match the keys or names of observed criteria, and an empty cell makes that value missing.
    """
    source = _open(open_line_file, read_upload(), query)
    return line_imports.import_observations(
        current_scope(), problem_id, source, query.mode, dry_run=query.dry_run
    )


@blueprint.post(PROBLEM_PATH + "/ratings/imports")
@blueprint.writes("importRatings", errors=[409], for_evaluators=True)
@takes_file(blueprint, _RATINGS)
@blueprint.query(RatingImportQuerySchema)
@blueprint.replies(200, RatingImportSchema)
def import_ratings(query: RatingImportRequest, problem_id: str) -> RatingImport:
    """Store a file's marks and comments as ratings, all or nothing.

    The workbook of `downloadRatingSheet` needs no option. In any file, headers match the keys or
    names of rated criteria, "abstain" abstains, and an empty cell changes nothing. An evaluator's
    key stores only its own marks.
    """
    source = rating_imports.open_rating_file(
        current_settings(), read_upload().content, query, acquire_large_request_lock
    )
    return rating_imports.import_ratings(current_scope(), problem_id, source, query)


def _open(opener: Callable[..., Source], upload: Upload, query: FileQuery) -> Source:
    return opener(current_settings(), upload.content, query.options, acquire_large_request_lock)
