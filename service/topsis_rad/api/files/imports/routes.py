"""Routes that preview a file, and import it as a new problem or into an existing one."""

from flask import request

from topsis_rad.api.capacity.large_request_lock import acquire_large_request_lock
from topsis_rad.api.files.imports.queries import (
    AlternativeImportQuerySchema,
    FileQuery,
    PreviewQuerySchema,
    ProblemImportQuerySchema,
)
from topsis_rad.api.files.imports.schemas import (
    AlternativeImportSchema,
    ImportPreviewSchema,
    ProblemImportSchema,
)
from topsis_rad.api.files.imports.uploads import read_upload, takes_file
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, tagged
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.api.plumbing.http.preconditions import take_preconditions
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.files import imports
from topsis_rad.operations.files.imports import AlternativeImport, Preview, ProblemImport
from topsis_rad.operations.files.tables import open_file
from topsis_rad.spreadsheets.reader import read_table

blueprint = Blueprint("imports", "", "Suppliers from CSV files and workbooks.")

_DEFAULT_NAME = "Imported suppliers"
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
    """
    source = open_file(
        current_settings(), read_upload().content, query.options, acquire_large_request_lock
    )
    destination = None
    if query.problem_id is not None:
        destination = imports.find_destination(current_scope(), query.problem_id)
    return imports.preview_import(current_settings(), source, destination, query.limit)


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
    """
    upload = read_upload()
    name = query.name or upload.stem or _DEFAULT_NAME
    source = open_file(
        current_settings(), upload.content, query.options, acquire_large_request_lock
    )
    del upload  # its bytes need not take memory while the table is read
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
    source = open_file(
        current_settings(), read_upload().content, query.options, acquire_large_request_lock
    )
    done = imports.import_alternatives(
        current_scope(), problem_id, source, query.mode, take_preconditions(), dry_run=query.dry_run
    )
    return tagged(done, done.etag)
