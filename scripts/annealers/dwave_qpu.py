"""A D-Wave quantum annealer, with the knob s and times in µs. It has not run on hardware.

    coolx train --problem sk:8 --annealer-command "python3 scripts/annealers/dwave_qpu.py" --out A

It needs dwave-system. As it stands it uses Ocean's mock, which ignores the schedule, so nothing can
be learned. Add --solver NAME to use a machine of your Leap account, which is paid for by the time.
"""

import argparse
import functools
import math
from collections.abc import Sequence
from itertools import pairwise

import dimod
import minorminer
from dwave.system import DWaveSampler, LazyFixedEmbeddingComposite
from dwave.system.testing import MockDWaveSampler

from coolx_annealer import Knob, Schedule, serve

S = Knob("s", start=0, end=1, high=1, scale="odds", one_way=True)
TICKS = 100  # in a µs

Point = tuple[float, float]
seeded_embedding = functools.partial(minorminer.find_embedding, random_seed=0)


def anneal_schedule(
    points: Sequence[Point], most_points: int, shortest: float
) -> list[list[float]]:
    """Returns the nearest schedule that a machine can follow.

    That starts at s = 0, and ends with a quench to s = 1, which is how an anneal is read midway. A
    leg that is steeper than the shortest anneal takes longer.
    """
    corners = [(0.0, 0.0), *points, (points[-1][0], 1.0)]
    corners = corners[:1] + [now for before, now in pairwise(corners) if now != before]
    ticks, slowed = 0, corners[:1]
    for (t0, s0), (t1, s1) in pairwise(corners):
        ticks += max(1, round((t1 - t0) * TICKS), math.ceil((s1 - s0) * shortest * TICKS))
        slowed.append((ticks / TICKS, s1))
    while len(slowed) > most_points:
        del slowed[min(range(1, len(slowed) - 1), key=lambda i: bend(*slowed[i - 1 : i + 2]))]
    return [list(point) for point in slowed]


def bend(a: Point, b: Point, c: Point) -> float:
    """Twice the area between the way through b and the straight one."""
    return abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]))


def main() -> None:
    parser = argparse.ArgumentParser(description="coolx starts this, given --annealer-command.")
    parser.add_argument("--solver", help="the name of a real machine; without it, Ocean's mock")
    solver = parser.parse_args().solver
    if solver:
        qpu = DWaveSampler(solver=solver)
    else:
        qpu = MockDWaveSampler(
            topology_type="pegasus", topology_shape=[4], parameter_warnings=False
        )
    most_points = qpu.properties["max_anneal_schedule_points"]
    shortest = qpu.properties["annealing_time_range"][0]

    @functools.lru_cache(maxsize=64)
    def embedded(_spins: int, _bonds: frozenset[tuple[int, int]]) -> LazyFixedEmbeddingComposite:
        """A replay must run on the same qubits, so each graph keeps its embedding."""
        return LazyFixedEmbeddingComposite(qpu, find_embedding=seeded_embedding)

    def anneal(
        model: dimod.BinaryQuadraticModel, schedule: Schedule, reads: int
    ) -> dimod.SampleSet:
        points = anneal_schedule(schedule.points("s"), most_points, shortest)
        DWaveSampler.validate_anneal_schedule(qpu, points)  # the mock has no such method of its own
        sampler = embedded(model.num_variables, frozenset(model.quadratic))
        samples: dimod.SampleSet = sampler.sample(model, anneal_schedule=points, num_reads=reads)
        return samples

    # With the start and the quench, an agent's steps use every point that the machine takes.
    settings = {"solver": solver or "mock"}
    serve("dwave-qpu", [S], anneal, steps=most_points - 2, time=20, timeout=600, settings=settings)


if __name__ == "__main__":
    main()
