"""What dwave-samplers and OpenJij gain from `coolx schedule`, by the lines of docs/schedules.md."""

# The peers are installed only in .tools/bench.
# mypy: disable-error-code="import-not-found, import-untyped"

import contextlib
import json
import math
import re
import statistics
import tempfile
from pathlib import Path
from typing import Any

import dimod
import openjij
from dwave.samplers import SimulatedAnnealingSampler
from scipy import stats

from common import ROOT, SMOKE, build, describe_machine, output, print_table

INSTANCES = 2 if SMOKE else 12
SWEEPS, READS = 800, 200  # as in the manual
METHODS = ["agent", "both"]
COLUMNS = [f"{peer}, {method}" for method in METHODS for peer in ("dwave-samplers", "OpenJij")]


def families() -> list[str]:
    tunings = json.loads((ROOT / "data" / "rules.json").read_text())
    return [tuning["problem"] for tuning in tunings if "+" not in tuning["problem"]]


def instances(family: str, count: int) -> list[tuple[Any, float]]:
    """Returns the first test instances as dimod models, each with the energy that is a success."""
    listing = output(build("scripts/bench/families"), "-instances", str(count), family)
    found = []
    for instance in map(json.loads, listing.splitlines()):
        couplings = {(i, j): weight for i, j, weight in instance["quadratic"]}
        bqm = dimod.BQM(dict(enumerate(instance["linear"])), couplings, 0, "SPIN")
        found.append((bqm, instance["target"]))
    return found


def with_our_schedule(bqm: Any, method: str) -> list[Any]:
    """Runs the manual's blocks of Python in turn, and returns each peer's samples."""
    manual = (ROOT / "docs" / "schedules.md").read_text()
    write, *anneals = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    names = {"bqm": bqm}
    coolx = build("coolx/cmd/coolx")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        exec(write, names)
        problem, betas = Path(folder, "problem.json"), Path(folder, "betas.txt")
        flags = ["--sweeps", str(SWEEPS), "--method", method, "--out", str(betas)]
        output(coolx, "schedule", problem, *flags)
        results = []
        for lines in anneals:
            exec(lines, names)
            results.append(names["samples"])
    return results


def by_default(bqm: Any) -> list[Any]:
    samplers = SimulatedAnnealingSampler(), openjij.SASampler()
    return [sampler.sample(bqm, num_sweeps=SWEEPS, num_reads=READS) for sampler in samplers]


def log_work(bqm: Any, samples: Any, target: float) -> float:
    """ln of the reads for 99% success, with half a success and half a failure added."""
    p = (sum(bqm.energies(samples) <= target) + 0.5) / (READS + 1)
    return math.log(max(1, math.log(0.01) / math.log1p(-p)))


def gains(family: str) -> list[list[float]]:
    """Returns, for each column and instance, ln of the default's work over ours."""
    found: list[list[float]] = [[] for _ in COLUMNS]
    for bqm, target in instances(family, INSTANCES):
        defaults = by_default(bqm) * len(METHODS)
        ours = [samples for method in METHODS for samples in with_our_schedule(bqm, method)]
        for column, default, samples in zip(found, defaults, ours, strict=True):
            column.append(log_work(bqm, default, target) - log_work(bqm, samples, target))
    return found


def summary(groups: list[list[float]]) -> str:
    """The geometric mean of families, with a 95% interval over their instances."""
    mean = statistics.mean(map(statistics.mean, groups))
    error = math.sqrt(sum(statistics.variance(g) / len(g) for g in groups)) / len(groups)
    margin = stats.t.ppf(0.975, len(groups) * (INSTANCES - 1)) * error
    return f"{math.exp(mean):.2f} [{math.exp(mean - margin):.2f}, {math.exp(mean + margin):.2f}]"


def main() -> None:
    print(describe_machine("dwave-samplers", "openjij"), end="\n\n")
    results = {family: gains(family) for family in families()}
    rows = [[f"`{name}`", *(summary([peer]) for peer in found)] for name, found in results.items()]
    rows.append(["all", *(summary(list(peer)) for peer in zip(*results.values(), strict=True))])
    print_table(["Family", *COLUMNS], rows)


if __name__ == "__main__":
    main()
