from dataclasses import replace

import numpy as np
import pytest

from tests.engine.analysis.fields import close_panel, fields
from topsis_rad.engine.analysis.reversals import Audit, Removal, can_reverse
from topsis_rad.engine.analysis.ties import Winners


def removals(panel):
    """Each row, the rest, and their ranks before and after it is removed."""
    before = panel.rank()
    ranked = before.order[: before.counts.ranked]
    for row in ranked.tolist() if len(ranked) > 1 else ():
        after = replace(panel, values=np.delete(panel.values, row, axis=0)).rank()
        rest = ranked[ranked != row]
        yield row, rest, before.rank[rest], np.insert(after.rank, row, 0)[rest]


def brute_force(tried, top):
    """Every removal that matters, from comparing every pair."""
    for row, rest, old, new in tried:
        flips = (old[:, None] < old) & (new[:, None] > new) & (old[:, None] <= top)
        displaced = challenger = None
        if flips.any():
            first = np.argmax(flips.any(axis=1))
            displaced, challenger = rest[first], rest[flips[first]][np.argmin(new[flips[first]])]
        won, wins = rest[old == old.min()], rest[new == 1]
        if flips.any() or set(won) != set(wins):
            yield Removal(
                row, flips.sum(), displaced, challenger, Winners.of(won), Winners.of(wins)
            )


def audited(panel, top):
    ranking = panel.rank()
    if can_reverse(ranking):
        audit = Audit(ranking, panel.values, panel.keys, top)
        marks = audit.findings()
        for place in np.flatnonzero(marks.reorders | marks.changes_winner):
            removal = audit.describe(place)
            assert marks.reorders[place] == (removal.reversals > 0)
            assert marks.changes_winner[place] == (removal.winners_before != removal.winners_after)
            yield removal


def check(panel, *tops):
    tried = list(removals(panel))
    found = [removal for top in tops for removal in audited(panel, top)]
    assert found == [removal for top in tops for removal in brute_force(tried, top)]
    return found


@fields("classic")
def test_the_audit_finds_just_what_removing_each_and_ranking_anew_finds(panels):
    found = sum(len(check(panel, 1, 3, 100)) for panel in panels)
    assert found or len(panels.seeds) < 10


@fields("fixed")
def test_no_removal_reorders_anyone_on_a_fixed_scale(panels):
    for panel in panels:
        assert check(panel, 100) == []


@pytest.mark.parametrize("normalization", ["vector", "sum"])
@pytest.mark.parametrize("tail", [0.2, 2.0])
def test_a_large_field_with_twins_and_outliers_is_audited_from_its_top(normalization, tail):
    values = np.random.default_rng(5).lognormal(0, tail, (120, 3))
    values[::10] = values[1::10]
    panel = close_panel(0, "topsis", normalization)
    assert check(replace(panel, criteria=panel.criteria[:3], values=values), 40)


def test_the_work_of_an_audit_grows_no_faster_than_the_field():
    def work(rows, grades):
        values = np.random.default_rng(0).integers(1, grades, (rows, 3)).astype(float)
        panel = close_panel(0, "topsis", "vector")
        panel = replace(panel, criteria=panel.criteria[:3], values=values)
        return Audit(panel.rank(), values, panel.keys, 100).work

    assert work(20_000, 10**9) < 11 * work(2000, 10**9)
    assert work(20_000, 4) < 11 * work(2000, 4)
