"""Time for a spin of a slice in simulated quantum annealing on one core: ours and OpenJij's."""

# The peers are installed only in .tools/bench.
# mypy: disable-error-code=import-not-found

import json
import os
import statistics
from functools import partial

import numpy as np
import openjij

from common import SMOKE, describe_machine, print_table, reference_file, say
from sampler import OUR_TIME, ROUNDS, Instance, Measurement, load, sweeptime

PUBLISHED = ["gset/G22", "biqmac/be100.1.sparse"]
SLICES = 16
SWEEPS = 20 if SMOKE else 200
BETAS, FIELDS = (0.6 * SLICES, 1.5 * SLICES), (2, 0.01)  # in units of the model's scale
PEER_PROPOSALS = 1e7  # in one round


def ends(instance: Instance) -> tuple[list[float], list[float]]:
    return [b / instance.scale for b in BETAS], [f * instance.scale for f in FIELDS]


def run_ours(kernel: str, instance: Instance) -> Measurement:
    os.environ["COOLX_KERNEL"] = kernel
    betas, fields = ends(instance)
    knobs = [
        f"-from={betas[0]}",
        f"-to={betas[1]}",
        f"-field={fields[0]}",
        f"-field-to={fields[1]}",
    ]
    budget = [f"-slices={SLICES}", f"-sweeps={SWEEPS}", f"-time={OUR_TIME}"]
    return Measurement(**json.loads(sweeptime(*instance.flags, *knobs, *budget)))


def run_openjij(instance: Instance) -> Measurement:
    betas, fields = (np.linspace(first, last, SWEEPS + 1)[1:] for first, last in ends(instance))
    steps = [[1 / (1 + f), b * (1 + f), 1] for b, f in zip(betas, fields, strict=True)]
    proposals = SWEEPS * SLICES * len(instance.model)
    reads = 1 if SMOKE else max(1, round(PEER_PROPOSALS / proposals))
    found = openjij.SQASampler().sample(
        instance.model, schedule=steps, trotter=SLICES, num_reads=reads
    )
    nanoseconds = 1e3 * float(sum(found.info["list_exec_times"])) / (reads * proposals)
    return Measurement(nanoseconds, float(found.record.energy.mean()))


def compare(instance: Instance) -> list[list[str]]:
    """The samplers take turns, so that a slow spell of the machine falls on all of them."""
    ours = {f"coolx {kernel}": partial(run_ours, kernel) for kernel in instance.kernels}
    samplers = {"OpenJij": partial(run_openjij)} | ours
    rounds = [{name: run(instance) for name, run in samplers.items()} for _ in range(ROUNDS)]
    times = {name: statistics.median(r[name].nanoseconds for r in rounds) for name in samplers}
    rows = []
    for name, time in times.items():
        energy = statistics.mean(r[name].energy for r in rounds) / len(instance.model)
        ratio = times["OpenJij"] / time
        rows.append([instance.name, name, f"{time:.3g}", f"{ratio:.1f}×", f"{energy:.4f}"])
    return rows


def main() -> None:
    os.environ["OMP_NUM_THREADS"] = "1"  # OpenJij reads it when it first anneals
    instances = [load("16×16 glass")]
    for name in PUBLISHED:
        if path := reference_file(name):
            instances.append(load(path.name.removesuffix(".sparse"), path))
    rows = []
    for instance in instances:
        say(f"annealing paths of {instance.name}")
        rows += compare(instance)
    print(describe_machine("openjij"), end="\n\n")
    header = ["Instance", "Sampler", "ns per spin of a slice", "Speed against OpenJij"]
    print_table([*header, "Final energy per spin"], rows)


if __name__ == "__main__":
    main()
