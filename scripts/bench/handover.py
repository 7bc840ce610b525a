"""What OpenJij's simulated quantum annealing gains from the lines of docs/path-integral.md."""

# The peers are installed only in .tools/bench.
# mypy: disable-error-code="import-not-found, import-untyped"

import contextlib
import json
import math
import re
import shlex
import statistics
import tempfile
from pathlib import Path
from typing import Any

import dimod
import numpy as np
import openjij
from scipy import stats

from common import ROOT, SMOKE, build, describe_machine, output, print_table, say

INSTANCES = 2 if SMOKE else 5
SLICES, SWEEPS = 16, 200  # as in the manual
BATCH, ENOUGH_SUCCESSES, MOST_READS = 10, 8, 10 if SMOKE else 100

Steps = list[list[float]]


def block(language: str, word: str) -> str:
    manual = (ROOT / "docs" / "path-integral.md").read_text()
    (found,) = (b for b in re.findall(rf"```{language}\n(.*?)```", manual, re.DOTALL) if word in b)
    return str(found)


def steps_of_table() -> Steps:
    """Converts knobs.csv by the manual's lines, but for the last, which anneals."""
    names: dict[str, Any] = {}
    exec(block("python", "SQASampler").strip().rpartition("\n")[0], names)
    return list(names["steps"])


def agent_steps(bqm: Any) -> Steps:
    exec(block("python", "to_serializable"), {"bqm": bqm})
    words = shlex.split(block("sh", "coolx schedule"))[1:]
    files = {name: Path(name).resolve() for name in ("problem.json", "knobs.csv")}
    output(build("coolx/cmd/coolx"), *(files.get(word, word) for word in words))
    return steps_of_table()


def tuned_steps(bqm: Any, tuned: dict[str, float]) -> Steps:
    """The schedule of baseline.PathKnots, in the scale of Model.Scale."""
    squares = [bqm.linear[i] ** 2 + sum(w**2 for w in bqm.adj[i].values()) for i in bqm.variables]
    scale = math.sqrt(statistics.mean(square for square in squares if square)) / 2
    last = tuned["late-cooling"]
    betas = tuned["beta"] * np.array([1 / tuned["early-cooling"], 1, last, last * tuned["quench"]])
    products = [tuned[f"{knot}-beta-field"] for knot in ("first", "middle", "last", "last")]
    times, knots = np.arange(1, SWEEPS + 1) / SWEEPS, [0, 0.5, 0.95, 1]
    beta, product = (np.exp(np.interp(times, knots, np.log(v))) for v in (betas, products))
    rows = np.column_stack([beta / scale, product / beta * scale])
    np.savetxt("knobs.csv", rows, delimiter=",", header="beta,field")
    return steps_of_table()


def log_work(bqm: Any, target: float, steps: Steps | None) -> float:
    """ln of the reads for 99% success, with half a success and half a failure added."""
    successes = reads = 0
    while successes < ENOUGH_SUCCESSES and reads < MOST_READS:
        samples = openjij.SQASampler().sample(
            bqm, schedule=steps, num_sweeps=SWEEPS, trotter=SLICES, num_reads=BATCH
        )
        successes, reads = successes + sum(bqm.energies(samples) <= target), reads + BATCH
    p = (successes + 0.5) / (reads + 1)
    return math.log(max(1, math.log(0.01) / math.log1p(-p)))


def gains(family: str, tuned: dict[str, float]) -> list[list[float]]:
    """Returns ln of the default and the tuned work over ours, on each instance."""
    say(f"annealing {family}")
    found: list[list[float]] = [[], []]
    listing = output(build("scripts/bench/families"), "-instances", str(INSTANCES), family)
    for instance in map(json.loads, listing.splitlines()):
        couplings = {(i, j): weight for i, j, weight in instance["quadratic"]}
        bqm = dimod.BQM(dict(enumerate(instance["linear"])), couplings, 0, "SPIN")
        ours = log_work(bqm, instance["target"], agent_steps(bqm))
        for rival, steps in zip(found, [None, tuned_steps(bqm, tuned)], strict=True):
            rival.append(log_work(bqm, instance["target"], steps) - ours)
    return found


def summary(groups: list[list[float]]) -> str:
    """The geometric mean of families, with a 95% interval over their instances."""
    mean = statistics.mean(map(statistics.mean, groups))
    error = math.sqrt(sum(statistics.variance(g) / len(g) for g in groups)) / len(groups)
    margin = stats.t.ppf(0.975, len(groups) * (INSTANCES - 1)) * error
    return f"{math.exp(mean):.2f} [{math.exp(mean - margin):.2f}, {math.exp(mean + margin):.2f}]"


def main() -> None:
    print(describe_machine("openjij"), end="\n\n")
    tunings = json.loads((ROOT / "data" / "path_schedules.json").read_text())
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        results = {
            t["problem"]: gains(t["problem"], t["parameters"])
            for t in tunings
            if "+" not in t["problem"]
        }
    rows = [[f"`{name}`", *(summary([r]) for r in found)] for name, found in results.items()]
    rows.append(["all", *(summary(list(rival)) for rival in zip(*results.values(), strict=True))])
    print_table(["Family", "Work of its default over ours", "Of the tuned schedule"], rows)


if __name__ == "__main__":
    main()
