"""The lines of docs/path-integral.md that hand a schedule to OpenJij.

With a seed OpenJij makes every read the same, so it runs without one, and the margins are wide.
"""

import itertools
import re
import shlex
import subprocess
from pathlib import Path
from typing import Any

import dimod
import numpy as np
import pytest

from kernelspec import ROOT

pytestmark = pytest.mark.heavy

SLICES = 16


def block(language: str, word: str) -> str:
    """Returns the manual's one block of code in that language which has the word."""
    manual = (ROOT / "docs" / "path-integral.md").read_text()
    (found,) = (b for b in re.findall(rf"```{language}\n(.*?)```", manual, re.DOTALL) if word in b)
    return str(found)


def hand_over(bqm: Any) -> Any:
    names = {"bqm": bqm}
    exec(block("python", "SQASampler"), names)
    return names["samples"]


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("unit", [1e-3, 1e3])
def test_openjij_finds_the_optimum_in_any_unit(tmp_path: Path, unit: float) -> None:
    bqm = dimod.BQM(np.triu(np.random.default_rng(1).normal(size=(14, 14))) * unit, "BINARY")
    exec(block("python", "to_serializable"), {"bqm": bqm})
    program = tmp_path / "coolx"
    subprocess.run(["go", "build", "-o", program, "./coolx/cmd/coolx"], cwd=ROOT, check=True)
    subprocess.run([program, *shlex.split(block("sh", "coolx schedule"))[1:]], check=True)

    table = Path("knobs.csv").read_text().splitlines()
    assert (table[0], len(table)) == ("beta,field", 201)
    optimum = dimod.ExactSolver().sample(bqm).first.energy
    assert np.mean(bqm.energies(hand_over(bqm)) < optimum + 1e-6 * unit) > 0.7


def test_openjij_gives_paths_our_weight() -> None:
    """At fixed knobs its pairs of spins must follow our transfer matrix."""
    beta, field, bias, coupling, spins = 16, 0.4, 0.3, -0.5, 40
    Path("knobs.csv").write_text("beta,field\n" + f"{beta},{field}\n" * 200)
    pairs = {(i, i + 1): coupling for i in range(0, spins, 2)}
    samples = hand_over(dimod.BQM(dict.fromkeys(range(spins), bias), pairs, 0, "SPIN"))
    paths = np.array([read["trotter_state"] for read in samples.info["system"]])
    assert paths.shape[1:] == (SLICES, spins)

    states = np.array(list(itertools.product([1, -1], repeat=2)))
    energies = bias * states.sum(axis=1) + coupling * states.prod(axis=1)
    kinks = (states[:, None] != states[None]).sum(axis=2)
    one = np.exp(-beta / SLICES * energies)[:, None] * np.tanh(beta * field / SLICES) ** kinks
    rest, z = np.linalg.matrix_power(one, SLICES - 1), np.diag(states[:, 0])
    total = np.trace(one @ rest)
    assert paths.mean() == pytest.approx(np.trace(z @ one @ rest) / total, abs=0.03)
    in_time = (paths * np.roll(paths, 1, axis=1)).mean()
    assert in_time == pytest.approx(np.trace(z @ one @ z @ rest) / total, abs=0.03)
