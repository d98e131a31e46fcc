"""The route that gives an evaluator what they have to rate."""

from topsis_rad.api.committees.sheets.schemas import RatingSheetQuerySchema, RatingSheetSchema
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.committees.ratings import rating_sheets
from topsis_rad.operations.committees.ratings.rating_sheets import RatingSheet, SheetQuery

blueprint = Blueprint("sheets", PROBLEM_PATH, "What one evaluator has to rate, and has rated.")


@blueprint.get("/rating-sheet")
@blueprint.reads("getRatingSheet", for_evaluators=True)
@blueprint.query(RatingSheetQuerySchema)
@blueprint.replies(200, RatingSheetSchema)
def get_rating_sheet(query: SheetQuery, problem_id: str) -> RatingSheet:
    """Read one evaluator's sheet. It holds no stored value, no other mark and no result."""
    return rating_sheets.get_rating_sheet(current_scope(), problem_id, query)
