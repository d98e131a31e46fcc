"""Stability against an evaluation, and Monte Carlo against a loop over pymcdm."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from pymcdm.methods import TOPSIS

from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.server import ServerUnderTest
from benchmarks.harness.timing import median_seconds, timer
from benchmarks.harness.workload import Workload
from topsis_rad.engine.analysis.robustness.sampling import Sampling
from topsis_rad.engine.analysis.robustness.simulation import simulate
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.ranking import rank
from topsis_rad.engine.rules import build_model


def measure_stability(server: ServerUnderTest) -> Iterator[Figure]:
    path = f"{server.evaluate(server.problem)}/stability"
    yield server.against_evaluation(
        "Stability", path, 5 if server.workload.rows == 10_000 else None
    )


def measure_monte_carlo(workload: Workload) -> Iterator[Figure]:
    """Time 10,000 samples on 200 x 10, whatever the workload's size. Both count the winners."""
    small = replace(workload, rows=200, columns=10)
    values, sampling, topsis = small.values(), Sampling(samples=10_000), TOPSIS()
    model = build_model([Criterion(**fields) for fields in small.criteria], "topsis", "minmax")

    def loop() -> None:
        factors = np.random.default_rng(0).uniform(0.8, 1.2, (sampling.samples, small.columns))
        draws, wins = small.weights * factors, np.zeros(small.rows)
        for weights in draws / draws.sum(axis=1, keepdims=True):
            wins[np.argmax(topsis(values, weights, small.types, validation=False))] += 1

    theirs = median_seconds(timer(loop), 3)
    ours = median_seconds(
        timer(lambda: simulate(rank(model, values, small.keys), values, sampling))
    )
    name = "Monte Carlo, 10,000 samples on 200 x 10"
    yield Figure(f"{name}, a loop over pymcdm", milliseconds(theirs))
    yield Figure(name, milliseconds(ours), theirs / ours, "x pymcdm's speed", 10, None, True)
