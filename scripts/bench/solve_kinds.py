"""The best objective in equal time on dense, penalty, Gset and cubic problems, on one core.

It sets coolx solve beside the tabu search and the annealing of dwave-samplers.
"""

import argparse
import json
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dimod
import numpy as np
from dwave.samplers import SimulatedAnnealingSampler, TabuSampler
from numpy.typing import NDArray

from common import SMOKE, build, describe_machine, output, print_table, reference_file, say

GSET_RECORDS = {"G22": 13_359, "G55": 10_299, "G81": 14_060}
MOST_FOR_TABU = 10_000  # variables: the peer's tabu search keeps several dense matrices


@dataclass(frozen=True)
class Case:
    """The objective is the model's energy times the sign."""

    name: str
    seconds: float
    model: dimod.BinaryQuadraticModel
    sign: int = 1
    record: float | None = None
    matrix: NDArray[np.int8] | None = (
        None  # the same energy as x'Qx, for a model too large for JSON
    )


def palubeckis(size: int, density: int, seed: int) -> NDArray[np.int8]:
    """The matrix of max x'Qx by Palubeckis's generator. His p3000.1 is (3000, 50, 31000)."""

    def draw() -> float:
        nonlocal seed
        seed = seed * 16807 % (2**31 - 1)
        return seed / 2**31

    upper = np.zeros((size, size), np.int8)
    for i in range(size):
        upper[i, i:] = [
            int(201 * draw()) - 100 if j == i or 100 * draw() <= density else 0
            for j in range(i, size)
        ]
    return upper + np.triu(upper, 1).T


def dense(name: str, seconds: float, q: NDArray[np.int8], record: float | None = None) -> Case:
    return Case(name, seconds, dimod.BinaryQuadraticModel(-1.0 * q, "BINARY"), -1, record, -q)


def choose(count: int, size: int, random: np.random.Generator) -> Case:
    costs = np.triu(random.integers(-20, 21, (size, size)))
    model = dimod.BinaryQuadraticModel(costs, "BINARY")
    model.add_linear_equality_constraint([(i, 1) for i in range(size)], 1000, -count)
    return Case(f"choose {count} of {size}, min", 1, model)


def knapsack(items: int, random: np.random.Generator) -> Case:
    """Binary slack variables fill what the items leave. Dynamic programming gives the optimum."""
    weights, values = random.integers(1, 51, items), random.integers(1, 100, items)
    bits = int(weights.sum() // 2).bit_length() - 1
    best = np.zeros(2**bits)
    for weight, value in zip(weights, values, strict=True):
        best[weight:] = np.maximum(best[weight:], best[:-weight] + value)
    model = dimod.BinaryQuadraticModel(np.diag(-values), "BINARY")
    factors = [*map(int, weights), *(2**bit for bit in range(bits))]
    model.add_linear_equality_constraint(list(enumerate(factors)), 100, 1 - 2**bits)
    return Case(f"knapsack of {items} items, max", 1, model, -1, float(best[-1]))


def assignment(side: int, random: np.random.Generator) -> Case:
    flow, distance = (np.triu(random.integers(0, 10, (side, side)), 1) for _ in range(2))
    model = dimod.BinaryQuadraticModel(np.kron(flow, distance + distance.T), "BINARY")
    cells = np.arange(side * side).reshape(side, side)
    for line in [*cells, *cells.T]:
        model.add_linear_equality_constraint([(int(i), 1) for i in line], 50 * side, -1)
    return Case(f"quadratic assignment of {side}, min", 1, model)


def independent_set(nodes: int, random: np.random.Generator) -> Case:
    edges = np.triu(random.random((nodes, nodes)) < 0.05, 1)
    model = dimod.BinaryQuadraticModel(2 * edges - np.eye(nodes), "BINARY")
    return Case(f"independent set in {nodes:,} nodes, max", 1, model, -1)


def gset(path: Path) -> Case:
    edges = np.loadtxt(path, dtype=int, skiprows=1)
    model = dimod.BinaryQuadraticModel(int(edges[:, :2].max()), "SPIN")
    model.add_quadratic_from((i - 1, j - 1, weight / 2) for i, j, weight in edges.tolist())
    model.offset = -edges[:, 2].sum() / 2
    return Case(f"{path.name}, max", 2, model, -1, GSET_RECORDS[path.name])


def cubic_glass(side: int, random: np.random.Generator) -> Case:
    sites = np.arange(side**3).reshape(side, side, side)
    model = dimod.BinaryQuadraticModel(sites.size, "SPIN")
    for axis in range(3):
        ends = (sites.ravel().tolist(), np.roll(sites, 1, axis).ravel().tolist())
        model.add_quadratic_from(zip(*ends, random.normal(size=sites.size), strict=True))
    return Case(f"cubic glass of side {side}, min", 2, model)


def cases() -> Iterator[Case]:
    random = np.random.default_rng(1)
    if SMOKE:
        yield dense("dense, max", 1, palubeckis(100, 50, 1))
    else:
        yield dense("p3000.1, max", 3, palubeckis(3000, 50, 31000), 3_931_583)
    yield from (choose(40, 300, random), knapsack(100, random), assignment(15, random))
    yield independent_set(1000, random)
    for name in [] if SMOKE else GSET_RECORDS:
        if path := reference_file(f"gset/{name}"):
            yield gset(path)
    yield cubic_glass(14, random)


def ours(case: Case, seconds: float) -> tuple[float, float]:
    """Each solver returns its lowest energy and the seconds that it took, without reading."""
    with tempfile.TemporaryDirectory() as folder:
        if case.matrix is None:
            path, flags = Path(folder, "problem.json"), []
            path.write_text(json.dumps(case.model.to_serializable()))
        else:
            path, flags = Path(folder, "problem.npy"), ["--as=qubo"]
            np.save(path, case.matrix)
        flags += [f"--time={seconds}s", "--threads=1", "--json"]
        answer = json.loads(output(build("coolx/cmd/coolx"), "solve", path, *flags))
    return answer["objective"], answer["seconds"]


def tabu(case: Case, seconds: float) -> tuple[float, float]:
    """Its timeout is by the wall clock, so on a busy machine it is continued."""
    start = time.process_time()
    best: Any = None  # a SampleSet, which the sampler takes though its annotation leaves it out
    while (left := seconds - (time.process_time() - start)) > seconds / 20:
        timeout = max(round(1000 * left), 1)
        best = TabuSampler().sample(case.model, timeout=timeout, initial_states=best, seed=1)
    assert best is not None
    return best.first.energy, time.process_time() - start


def annealing(case: Case, seconds: float) -> tuple[float, float]:
    """Repeats the default anneal of 1,000 sweeps, and finishes the last one."""
    start = time.process_time()
    found = SimulatedAnnealingSampler().sample(
        case.model,
        num_reads=2_000_000 // case.model.num_variables,
        interrupt_function=lambda: time.process_time() - start > seconds,
        seed=1,
    )
    return found.first.energy, time.process_time() - start


def cell(solver: Callable[[Case, float], tuple[float, float]], case: Case) -> str:
    if solver is tabu and case.model.num_variables > MOST_FOR_TABU:
        return "too large"
    energy, seconds = solver(case, 0.02 if SMOKE else case.seconds)
    return f"{round(case.sign * energy, 2):,.12g} ({seconds:.1f} s)".replace("-", "−")


def compare(
    chosen: Iterable[Case], solvers: Sequence[str] = ("coolx", "tabu", "annealing")
) -> None:
    known = {"coolx": ours, "tabu": tabu, "annealing": annealing}
    rows = []
    for case in chosen:
        say(f"solving {case.name}")
        record = f"{case.record:,.0f}" if case.record else ""
        rows.append([case.name, record, *(cell(known[name], case) for name in solvers)])
    print_table(["Problem", "Best known", *solvers], rows)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="only 7,000 variables at full density")
    options = parser.parse_args(arguments)
    print(describe_machine("dwave-samplers"), end="\n\n")
    if options.large:
        case = dense("7,000 variables, max", 30, palubeckis(7000, 100, 71000))
        compare([case], ("coolx", "tabu"))
    else:
        compare(cases())


if __name__ == "__main__":
    main()
