"""The Python side of an outside annealer, with dwave-samplers itself."""

import json
import math
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest

from kernelspec import ROOT

ANNEALERS = ROOT / "scripts" / "annealers"

# Returns the exact ground state as bits, with its variables reversed and its reads aggregated.
EXACT = """
import dimod
from coolx_annealer import Knob, serve

def anneal(model, schedule, reads):
    print("a stray line")
    assert schedule.per_sweep("x") == [0.25, 0.5, 0.75, 1.0], schedule
    best = dimod.ExactSolver().sample(model).first.sample
    bits = {variable: (best[variable] + 1) // 2 for variable in reversed(model.variables)}
    FAULT
    counts = {"energy": -1e9, "num_occurrences": [reads]}
    return dimod.SampleSet.from_samples(bits, "BINARY", sort_labels=False, **counts)

serve("exact", [Knob("x", start=0, end=1, high=1)], anneal, steps=2, sweeps=2)
"""


@pytest.fixture(scope="module")
def coolx(tmp_path_factory: pytest.TempPathFactory) -> Path:
    binary = tmp_path_factory.mktemp("bin") / "coolx"
    subprocess.run(["go", "build", "-o", binary, "./coolx/cmd/coolx"], cwd=ROOT, check=True)
    return binary


def evaluate(
    coolx: Path, folder: Path, flags: str, script: Path | None = None
) -> subprocess.CompletedProcess[str]:
    annealer = ["--annealer-command", shlex.join([sys.executable, str(script)])] if script else []
    command = [str(coolx), "eval", "--json", *flags.split(), *annealer]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def report(result: subprocess.CompletedProcess[str]) -> Any:
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def exact_script(folder: Path, fault: str = "pass") -> Path:
    shutil.copy(ANNEALERS / "coolx_annealer.py", folder)
    (folder / "exact.py").write_text(EXACT.replace("FAULT", fault))
    return folder / "exact.py"


def test_signs_order_and_counts_survive_the_pipe(coolx: Path, tmp_path: Path) -> None:
    flags = "--problem wsc+glass:3 --instances 2 --runs 1 --schedule linear:0:1"
    found = report(evaluate(coolx, tmp_path, flags, exact_script(tmp_path)))
    assert (found["p"], found["anneals"]) == (1, 3)
    assert found["energy_per_spin"] > -3  # and not what the program claims


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("del bits[0]", "lack 1 of 9 variables"),
        ("bits[0] = 2", "no BINARY value"),
        ("1 / 0", "ZeroDivisionError"),
    ],
)
def test_a_fault_in_python_is_named(coolx: Path, tmp_path: Path, fault: str, cause: str) -> None:
    result = evaluate(
        coolx,
        tmp_path,
        "--problem glass:3 --instances 1 --schedule linear:0:1",
        exact_script(tmp_path, fault),
    )
    assert result.returncode == 1
    assert cause in result.stderr


def test_dwave_samplers_succeeds_as_often_as_our_sampler_in_order(
    coolx: Path, tmp_path: Path
) -> None:
    flags = "--problem glass:6 --instances 20 --runs 100 --replicas 4 --steps 5 --sweeps 8"
    flags += " --schedule geometric:0.5:6"
    theirs = report(evaluate(coolx, tmp_path, flags, ANNEALERS / "dwave_sa.py"))
    ours = report(evaluate(coolx, tmp_path, flags + " --order ordered --start uniform"))
    assert 0.2 < ours["p"] < 0.8
    assert abs(theirs["p"] - ours["p"]) < 3 * math.sqrt(
        2 * ours["p"] * (1 - ours["p"]) / ours["episodes"]
    )
