"""Time to 99% success per core on the 16×16 test glasses: coolx, dwave-samplers and OpenJij.

docs/solve.md explains the estimates. The table of solve_kinds.py follows.

Every solver runs on one thread, in two processes side by side. A peer's interval is Clopper and
Pearson's for its pooled success rate, and its time is its own count, which leaves out Python.
Ours comes from order statistics, and includes all preparation.

The tuned schedule is a linear ramp and a quench. Its ends (9 pairs) and then its length (2,000 to
32,000 sweeps) are those with the fewest sweeps to 99% success on the validation glasses. Both peers
run Metropolis in site order, so --tune runs that on our faster sampler and serves both. The optimum
is flat: 2,000 to 16,000 sweeps lie within a factor of 1.5.

--size medium takes 15 minutes, and large 75.
"""

import argparse
import functools
import json
import math
import os
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import dimod
import numpy as np
import openjij
from dwave.samplers import SimulatedAnnealingSampler
from scipy import stats

import solve_kinds
from common import SMOKE, build, describe_machine, output, print_table, say

INSTANCES = 4 if SMOKE else 100
WORKERS = 2
PEERS = ["dwave-samplers", "OpenJij"]
STEPS = 100
SIZES = {"small": 1, "medium": 5, "large": 25}  # multiples of the next three
DEFAULT_SECONDS, TUNED_SECONDS = (0.5, 0.5) if SMOKE else (50, 100)  # for each peer
OUR_RUNS = 10  # for each instance and worker


@dataclass(frozen=True)
class Schedule:
    """β rises linearly from hot to cold, and the last two of its steps quench."""

    hot: float
    cold: float
    sweeps: int

    @property
    def betas(self) -> list[float]:
        return [*map(float, np.linspace(self.hot, self.cold, STEPS - 2)), 2 * self.cold, 30.0]

    def __str__(self) -> str:
        return f"β {self.hot} → {self.cold}, {self.sweeps:,} sweeps"


# What --tune finds on the validation set.
TUNED = Schedule(1.0, 3.0, 4000)


@dataclass(frozen=True)
class Glass:
    model: dimod.BinaryQuadraticModel
    target: float


@dataclass(frozen=True)
class Estimate:
    """A cost of 99% success, with a 95% interval."""

    value: float
    low: float
    high: float

    def over(self, other: "Estimate") -> "Estimate":
        return Estimate(self.value / other.value, self.low / other.high, self.high / other.low)

    def __str__(self) -> str:
        if math.isinf(self.value):
            return f"above {figure(self.low)}"
        return f"{figure(self.value)} ({figure(self.low)} to {figure(self.high)})"


def figure(x: float) -> str:
    return f"{float(f'{x:.3g}'):,g}"


def ours(program: Path, *flags: str) -> list[Any]:
    printed = output(program, f"-instances={INSTANCES}", *flags)
    return [json.loads(line) for line in printed.splitlines()]


@functools.cache
def load(program: Path) -> list[Glass]:
    """The peers' energy has the opposite sign of J. They sweep in the order of the variables."""
    glasses = []
    for glass in ours(program, "-describe"):
        model = dimod.BinaryQuadraticModel(1 + max(b["J"] for b in glass["bonds"]), "SPIN")
        model.add_quadratic_from((b["I"], b["J"], -b["Weight"]) for b in glass["bonds"])
        glasses.append(Glass(model, glass["target"]))
    return glasses


def sample(
    peer: str, schedule: Schedule | None, reads: int, glass: Glass, seed: int
) -> tuple[int, float]:
    """Returns the successes, and the seconds by the peer's own clock, which leaves Python out."""
    options: dict[str, Any] = {"num_reads": reads, "seed": seed}
    if peer == "OpenJij":
        if schedule:
            options["schedule"] = [(beta, schedule.sweeps // STEPS) for beta in schedule.betas]
        found = openjij.SASampler().sample(glass.model, **options)
        seconds = 1e-6 * sum(found.info["list_exec_times"])
    else:
        if schedule:
            options |= {"beta_schedule_type": "custom", "beta_schedule": schedule.betas}
            options["num_sweeps_per_beta"] = schedule.sweeps // STEPS
        found = SimulatedAnnealingSampler().sample(glass.model, **options)
        seconds = 1e-9 * found.info["timing"]["sampling_ns"]
    return int(found.record.num_occurrences[found.record.energy <= glass.target].sum()), seconds


def runs_to_99(p: float) -> float:
    return math.inf if p <= 0 else 1 if p >= 0.99 else math.log(0.01) / math.log1p(-p)


def pooled(successes: int, runs: int, cost_per_run: float) -> Estimate:
    """Repeats a run until 99% success at the pooled rate, whose interval is Clopper–Pearson's."""
    rate = stats.binomtest(successes, runs).proportion_ci()
    rates = (successes / runs, rate.high, rate.low)
    return Estimate(*(cost_per_run * runs_to_99(p) for p in rates))


def percentile_99(seconds: Sequence[float]) -> Estimate:
    """The interval lies between two order statistics, so it assumes no distribution."""
    ranked = [0.0, *sorted(seconds), math.inf]
    low, high = stats.binom.interval(0.95, len(seconds), 0.99)
    return Estimate(ranked[math.ceil(0.99 * len(seconds))], ranked[int(low)], ranked[int(high) + 1])


def measure_peer(
    pool: ProcessPoolExecutor, program: Path, peer: str, schedule: Schedule | None, budget: float
) -> tuple[list[str], Estimate]:
    glasses, trial_reads = load(program), 1 if schedule else 20
    start = time.process_time()
    sample(peer, schedule, trial_reads, glasses[0], 0)
    reads = max(1, round(budget / INSTANCES * trial_reads / (time.process_time() - start)))
    job = functools.partial(sample, peer, schedule, reads)
    results = list(pool.map(job, glasses, range(1, INSTANCES + 1)))
    successes, runs = sum(r[0] for r in results), reads * INSTANCES
    cells = [peer, f"tuned: {schedule}" if schedule else "default", f"{successes:,} of {runs:,}"]
    return cells, pooled(successes, runs, sum(r[1] for r in results) / runs)


def measure_ours(pool: ProcessPoolExecutor, program: Path, runs: int) -> tuple[list[str], Estimate]:
    seeds = [f"-seed={worker * runs * INSTANCES}" for worker in range(WORKERS)]
    parts = pool.map(functools.partial(ours, program, f"-runs={runs}"), seeds)
    seconds = [math.inf if s is None else s for part in parts for glass in part for s in glass]
    successes = sum(map(math.isfinite, seconds))
    return ["coolx", "default", f"{successes:,} of {len(seconds):,}"], percentile_99(seconds)


def tune(program: Path) -> Schedule:
    """Finds the ends of the schedule, then its length, that need the fewest sweeps to 99% success.

    Both peers run Metropolis in site order. Our sampler runs it for them, as they would need hours.
    """

    @functools.cache
    def cost(schedule: Schedule) -> float:
        runs = 64 * max(1, 16_000 // schedule.sweeps)
        flags = [f"-betas={schedule.betas}", f"-sweeps={schedule.sweeps // STEPS}", f"-runs={runs}"]
        successes = sum(ours(program, "-set=validation", *flags))
        estimate = pooled(successes, runs * INSTANCES, schedule.sweeps / 1e6)
        say(f"{schedule}: {estimate} million sweeps to 99% success")
        return estimate.value

    ends = [Schedule(hot, cold, 8000) for hot in (0.7, 1.0, 1.3) for cold in (2.0, 3.0, 4.5)]
    best = min(ends, key=cost)
    return min((replace(best, sweeps=1000 << k) for k in range(1, 6)), key=cost)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", choices=SIZES, default="small", help="3, 15 or 75 minutes")
    parser.add_argument("--tune", action="store_true", help="only tune the peers' schedules")
    options = parser.parse_args(arguments)
    program, size = build("scripts/bench/solve"), SIZES[options.size]
    if options.tune:
        print(tune(program))
        return
    os.environ["GOMAXPROCS"] = os.environ["OMP_NUM_THREADS"] = "1"
    # Every solver runs in as many processes, so all feel the same contention.
    with ProcessPoolExecutor(WORKERS, get_context("spawn")) as pool:
        results = []
        for peer in PEERS:
            say(f"solving with {peer}")
            results.append(measure_peer(pool, program, peer, None, size * DEFAULT_SECONDS))
            results.append(measure_peer(pool, program, peer, TUNED, size * TUNED_SECONDS))
        our_cells, our_time = measure_ours(pool, program, size * OUR_RUNS)
    rows = [[*cells, str(seconds), str(seconds.over(our_time))] for cells, seconds in results]
    print(describe_machine("dwave-samplers", "openjij"), end="\n\n")
    header = ["Solver", "Settings", "Successes", "Seconds to 99% success", "Multiple of coolx's"]
    print_table(header, [*rows, [*our_cells, str(our_time), "1"]])
    solve_kinds.compare(solve_kinds.cases())


if __name__ == "__main__":
    main()
