"""Measures the pipe to an outside annealer: its cost, its fidelity, and what an agent learns."""

import json
import shlex
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from common import ROOT, SMOKE, build, describe_machine, output, print_table

ANNEALERS = ROOT / "scripts" / "annealers"

# It anneals nothing, so all its time is the pipe's.
IDLE = """
import dimod, numpy
from coolx_annealer import Knob, serve

spins = numpy.random.default_rng(0).choice([-1, 1], (64, 256)).astype("int8")
samples = dimod.SampleSet.from_samples(spins, "SPIN", energy=0)
serve("idle", [Knob("beta", start=1, end=8, high=8)], lambda *_: samples, steps=40)
"""


def coolx(words: str, *program: str | Path) -> Any:
    line = shlex.join(map(str, [sys.executable, *program]))
    annealer = ["--annealer-command", line] if program else []
    return json.loads(output(build("coolx/cmd/coolx"), *shlex.split(words), *annealer, "--json"))


def rate(report: Any) -> str:
    return f"{report['p']:.3f} [{report['p_low']:.3f}, {report['p_high']:.3f}]"


def cost(folder: Path) -> None:
    shutil.copy(ANNEALERS / "coolx_annealer.py", folder)
    (folder / "idle.py").write_text(IDLE)
    rows = []
    for model, episodes in [("the same", "--instances 1 --runs 500"), ("a new one", "--runs 1")]:
        flags = f"eval --problem glass:16 --schedule usual --threads 1 {episodes}"
        report = coolx(flags, folder / "idle.py")
        rows.append([model, f"{1000 * report['seconds'] / report['anneals']:.2f}"])
    print_table(["Model", "ms for a call with 64 × 256 spins"], rows)


def fidelity() -> None:
    flags = "eval --problem glass:8 --schedule geometric:0.5:6 --replicas 8 --steps 8 --sweeps 10"
    flags += f" --runs {1 if SMOKE else 50}"
    theirs = coolx(flags, ANNEALERS / "dwave_sa.py")
    ours = coolx(flags + " --order ordered --start uniform")
    print_table(["dwave-samplers through the pipe", "ours, in order"], [[rate(theirs), rate(ours)]])


def learning(folder: Path) -> None:
    script, agent = ANNEALERS / "dwave_sa.py", shlex.quote(str(folder / "agent"))
    trained = coolx(f"train --problem glass:8 --out {agent}" + " --episodes 32" * SMOKE, script)
    print(f"Training took {trained['anneals']} anneals, and {trained['seconds']:.0f} s.\n")
    flags = f"eval --problem glass:8 --runs {1 if SMOKE else 5}"
    reports = {
        "default": coolx(f"{flags} --schedule usual", script, "--default"),
        "usual": coolx(f"{flags} --schedule usual", script),
        "agent": coolx(f"{flags} --agent {agent}", script),
        "blindfolded": coolx(f"{flags} --agent {agent} --blindfold", script),
        "replay": coolx(f"{flags} --agent {agent} --replay", script),
    }
    print_table(list(reports), [[rate(report) for report in reports.values()]])


if __name__ == "__main__":
    print(f"## The pipe\n\n{describe_machine('dwave-samplers')}\n")
    with tempfile.TemporaryDirectory() as scratch:
        cost(Path(scratch))
        fidelity()
        learning(Path(scratch))
