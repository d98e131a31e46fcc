"""Stores the sample problems."""

from sqlalchemy import select

from topsis_rad.operations.demo.castings import load_castings_example
from topsis_rad.operations.demo.paper import load_paper_example
from topsis_rad.operations.demo.tender import load_tender_example
from topsis_rad.operations.problems.problems import Problem
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow


def load_demo(scope: Scope) -> list[Problem]:
    """Store the samples, unless the database holds any problem already."""
    if scope.session.scalar(select(ProblemRow.pk).limit(1)) is not None:
        return []
    return [load_paper_example(scope), load_castings_example(scope), load_tender_example(scope)]
