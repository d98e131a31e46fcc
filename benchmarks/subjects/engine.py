"""The engine alone against other libraries: from a matrix to scores and ranks."""

from collections.abc import Callable, Iterator
from functools import partial

from pymcdm.methods import TOPSIS
from skcriteria import mkdm
from skcriteria.agg import topsis as criteria_topsis
from skcriteria.pipelines import mkpipe
from skcriteria.preprocessing.invert_objectives import NegateMinimize
from skcriteria.preprocessing.scalers import MinMaxScaler

from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.timing import median_seconds, time_against, timer
from benchmarks.harness.workload import Workload
from topsis_rad.engine.model import Criterion, Level
from topsis_rad.engine.ranking import rank
from topsis_rad.engine.rules import build_model

_SPEED = "x pymcdm's speed"


def measure(workload: Workload) -> Iterator[Figure]:
    values, topsis = workload.values(), TOPSIS()
    criteria = [Criterion(**criterion) for criterion in workload.criteria]
    levels = {key: Level(**level) for key, level in workload.levels.items()}

    scores = partial(topsis, values, workload.weights, workload.types, validation=False)
    pymcdm = timer(lambda: topsis.rank(scores()))

    def against_pymcdm(name: str, action: Callable[[], object], *targets: float) -> Figure:
        seconds, share = time_against(timer(action), pymcdm)
        return Figure(
            name, milliseconds(seconds), 1 / share, _SPEED, *targets, higher_is_better=True
        )

    yield Figure("pymcdm, scores and ranks", milliseconds(median_seconds(pymcdm)))
    yield against_pymcdm("pymcdm, scores with no ranks", scores)
    matrix = mkdm(values, workload.types, weights=workload.weights)
    pipeline = mkpipe(NegateMinimize(), MinMaxScaler(target="matrix"), criteria_topsis.TOPSIS())
    yield against_pymcdm("scikit-criteria, min-max", partial(pipeline.evaluate, matrix))
    targets = (5, 10) if workload.rows == 100_000 else ()
    for name, model in {
        "topsis_rad": build_model(criteria, "topsis_rad", None, levels),
        "topsis, min-max": build_model(criteria, "topsis", "minmax"),
    }.items():
        yield against_pymcdm(
            f"Engine, {name}", partial(rank, model, values, workload.keys), *targets
        )
