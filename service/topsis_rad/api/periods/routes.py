"""Routes that list periods, bring them up to date, and withdraw an evaluation."""

from flask import request

from topsis_rad.api.periods.schemas import (
    EvaluatedPeriodsSchema,
    PeriodPageSchema,
    PeriodsEvaluateSchema,
    WithdrawalCreateSchema,
    WithdrawalSchema,
)
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, tagged
from topsis_rad.api.plumbing.schemas import PageQuerySchema
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.periods import states, withdrawals
from topsis_rad.operations.periods.catching_up import CatchUp, CatchUpRequest, bring_up_to_date
from topsis_rad.operations.periods.states import PeriodState
from topsis_rad.operations.periods.withdrawals import Withdrawal

blueprint = Blueprint("periods", PROBLEM_PATH, "Which evaluation is in force for each period.")


@blueprint.get("/periods")
@blueprint.reads("listPeriods")
@blueprint.query(PageQuerySchema)
@blueprint.replies(200, PeriodPageSchema)
def list_periods(page: PageRequest, problem_id: str) -> Page[PeriodState]:
    """List the periods of a problem that has a calendar, each with its state."""
    return states.list_periods(current_scope(), problem_id, page)


@blueprint.post("/periods/evaluate")
@blueprint.writes("evaluatePeriods", errors=[409])
@blueprint.body(PeriodsEvaluateSchema, example={})
@blueprint.replies(200, EvaluatedPeriodsSchema)
def evaluate_periods(rules: CatchUpRequest, problem_id: str) -> CatchUp:
    """Bring every period up to date, all or nothing. A second call does nothing.

    It evaluates each ended period that has data and no evaluation in force, under the
    method and profile that are sent. It corrects each stale one, under that one's own rules.
    """
    return bring_up_to_date(current_scope(), problem_id, rules)


@blueprint.post("/evaluations/<int:version>/withdrawal")
@blueprint.writes("withdrawEvaluation", errors=[409])
@blueprint.body(WithdrawalCreateSchema, example={"reason": "It was dated 2062 by mistake."})
@blueprint.replies(201, WithdrawalSchema, etag=True)
def withdraw_evaluation(body: dict[str, str], problem_id: str, version: int) -> Tagged[Withdrawal]:
    """Take an evaluation out of force, for good. It stays readable, and in the chain of digests."""
    withdrawal, headers = tagged(withdrawals.withdraw(current_scope(), problem_id, version, **body))
    return withdrawal, {**headers, "Location": request.script_root + request.path}


@blueprint.get("/evaluations/<int:version>/withdrawal")
@blueprint.reads("getWithdrawal")
@blueprint.replies(200, WithdrawalSchema, etag=True)
def get_withdrawal(problem_id: str, version: int) -> Tagged[Withdrawal]:
    """Read why, when and by whom an evaluation was withdrawn. It is a 404 if it was not."""
    return tagged(withdrawals.get_withdrawal(current_scope(), problem_id, version))
