"""Each method keeps what its description promises, and nothing else asks for one by name."""

import ast
from dataclasses import replace

import numpy as np
import pytest

from tests.support.contract import ROOT
from topsis_rad.engine import methods
from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.model import Criterion, Level
from topsis_rad.engine.ranking import VETOED, rank
from topsis_rad.engine.rules import build_model
from topsis_rad.errors import InvalidError

SOURCE = ROOT / "service" / "topsis_rad"
CRITERIA = [Criterion("price", "cost"), Criterion("quality", "benefit")]
LEVELS = {"price": Level(120, 80), "quality": Level(5, 9)}
BIDS = [(90, 8), (110, 9)]

each_method = pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))


def ranking(method, bids, levels=LEVELS):
    keys = [f"S{row}" for row in range(len(bids))]
    return rank(build_model(CRITERIA, method.name, None, levels), np.array(bids, float), keys)


def is_refused(*arguments, **options):
    try:
        ranking(*arguments, **options)
    except InvalidError:
        return True
    return False


@each_method
def test_a_newcomer_moves_no_score_exactly_on_a_fixed_scale(method):
    before, after = ranking(method, BIDS), ranking(method, [*BIDS, (81, 5)])
    assert (after.score[:2].tolist() == before.score.tolist()) == method.fixed_scale


@each_method
def test_levels_are_required_exactly_where_they_are_needed(method):
    assert is_refused(method, BIDS, levels=None) == method.needs_levels


@each_method
def test_a_value_past_its_veto_is_refused_or_vetoed_as_described(method):
    bids = [*BIDS, (121, 8)]
    assert is_refused(method, bids) == method.levels_are_bounds
    if not method.levels_are_bounds:
        assert (ranking(method, bids).status[-1] == VETOED) == method.vetoes


def test_a_fixed_scale_must_say_what_becomes_of_a_value_past_its_worst():
    with pytest.raises(ValueError, match="either veto or refuse"):
        replace(methods.TOPSIS_RAD, vetoes=False)


def test_no_source_file_compares_a_methods_name():
    def is_name(node):
        if isinstance(node, ast.Name):
            return isinstance(getattr(methods, node.id, None), methods.Method)
        return isinstance(node, ast.Constant) and node.value in METHODS

    def holds_a_name(node):
        tests = ast.Compare | ast.MatchValue | ast.Dict
        return isinstance(node, tests) and any(map(is_name, ast.walk(node)))

    files = [path for path in SOURCE.rglob("*.py") if any(map(holds_a_name, walk(path)))]
    assert files == []


def walk(path):
    return ast.walk(ast.parse(path.read_text()))
