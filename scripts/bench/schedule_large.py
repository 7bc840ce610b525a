"""What dwave-samplers gains from `coolx schedule` on large problems, and what the command expects.

No agent was trained or tuned on these problems.
"""

# The peers are installed only in .tools/bench.
# mypy: disable-error-code="import-not-found, import-untyped"

import functools
import json
import math
import statistics
import tempfile
from pathlib import Path
from typing import Any

import dimod
import numpy
from dwave.samplers import SimulatedAnnealingSampler

from common import SMOKE, build, describe_machine, output, print_table, reference_file
from schedule import instances

FILES = [
    "gset/G11",
    "gset/G43",
    "../hard/G54",
    "../hard/G58",
    "gset/G81",
    "../hard/cubic-L10_12600313",
    "../hard/cubic-L14_502033",
    "../hard/sorrell7.qs",
]
FAMILIES = ["independent:3000", "colouring:2000", "maxsat:4000", "qubo:800"]
METHODS = ["agent", "search", "both"]
# For each number of sweeps, the reads times the variables: a large problem averages itself.
EFFORT = {50: 4000} if SMOKE else {500: 160_000, 5000: 60_000}


@functools.cache
def model(name: str) -> Any:
    """Returns None for a file that is missing."""
    if name in FAMILIES:
        return instances(name, 1)[0][0]
    if (path := reference_file(name)) is None:
        return None
    text = output(build("coolx/cmd/coolx"), "convert", path, "--to", "dimod", "--as-energy")
    return dimod.BQM.from_serializable(json.loads(text))


def anneal(name: str, effort: int, **schedule: Any) -> float:
    bqm = model(name)
    reads = math.ceil(effort / max(bqm.num_variables, bqm.num_interactions / 30))
    samples = SimulatedAnnealingSampler().sample(bqm, num_reads=reads, seed=1, **schedule)
    return float(samples.record.energy.mean())


@functools.cache
def by_default(name: str, effort: int, sweeps: int) -> float:
    return anneal(name, effort, num_sweeps=sweeps)


def gain(name: str, sweeps: int, betas: Any) -> float:
    """The sweeps in which the default reaches the mean energy of the schedule, over its sweeps.

    The default runs at 0.75, 3 and perhaps 8 times the sweeps. Between and beyond the two nearest
    runs, its excess energy is taken to fall as sweeps^−0.4.
    """
    effort = EFFORT[sweeps]
    energy = anneal(name, effort, beta_schedule_type="custom", beta_schedule=betas)

    def between(short: float, long: float) -> float:
        high, low = (by_default(name, effort, round(sweeps * times)) for times in (short, long))
        share = (high - energy) / (high - low)
        excess = (1 - share) * short**-0.4 + share * long**-0.4
        return float(excess**-2.5) if excess > 0 and high > low else math.inf

    near = between(0.75, 3)
    return near if near < 6 else min(between(3, 8), 16)


def find(name: str, sweeps: int, method: str) -> tuple[Any, dict[str, Any]]:
    """Returns the schedule of the command, and its report."""
    with tempfile.TemporaryDirectory() as folder:
        problem, betas = Path(folder, "problem.json"), Path(folder, "betas.txt")
        problem.write_text(json.dumps(model(name).to_serializable()))
        flags = ["--sweeps", str(sweeps), "--method", method, "--out", str(betas), "--json"]
        report = output(build("coolx/cmd/coolx"), "schedule", problem, *flags)
        return numpy.loadtxt(betas), json.loads(report)


def gains(name: str, sweeps: int) -> list[float]:
    """Returns the gain of each method, and then the one that the last has reported."""
    found = [find(name, sweeps, method) for method in METHODS]
    return [*(gain(name, sweeps, betas) for betas, _ in found), found[-1][1]["gain"]["value"]]


def main() -> None:
    print(describe_machine("dwave-samplers"), end="\n\n")
    names = [name for name in (FILES[:1] if SMOKE else FILES + FAMILIES) if model(name) is not None]
    for sweeps in EFFORT:
        table = {f"{Path(n).name}, {model(n).num_variables}": gains(n, sweeps) for n in names}
        table["mean"] = list(map(statistics.geometric_mean, zip(*table.values(), strict=True)))
        rows = [[name, *(f"{gain:.2f}" for gain in row)] for name, row in table.items()]
        print_table([f"{sweeps} sweeps", *METHODS, "reported"], rows)


if __name__ == "__main__":
    main()
