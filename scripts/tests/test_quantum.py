"""Quantum annealing against SciPy's solver, and the D-Wave example on Ocean's mock."""

import json
import shlex
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from dwave.system import DWaveSampler
from dwave.system.testing import MockDWaveSampler
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

from kernelspec import ROOT

ANNEALERS = ROOT / "scripts" / "annealers"
Array = NDArray[np.float64]


@pytest.fixture(scope="module")
def coolx(tmp_path_factory: pytest.TempPathFactory) -> Path:
    binary = tmp_path_factory.mktemp("bin") / "coolx"
    subprocess.run(["go", "build", "-o", binary, "./coolx/cmd/coolx"], cwd=ROOT, check=True)
    return binary


@pytest.fixture
def example(monkeypatch: pytest.MonkeyPatch) -> Any:
    monkeypatch.syspath_prepend(ANNEALERS)
    import dwave_qpu

    return dwave_qpu


def run(coolx: Path, folder: Path, *words: str) -> Any:
    result = subprocess.run([coolx, *words, "--json"], cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def chance_by_scipy(couplings: Array, fields: Array, times: Array, values: Array) -> float:
    """For the energy Σ J s s + Σ h s, with J above the diagonal."""
    size = len(fields)
    spins = 1 - 2 * (np.arange(2**size)[:, None] >> np.arange(size) & 1)
    energy = np.einsum("ki,ij,kj->k", spins, couplings, spins) + spins @ fields
    energy /= max(abs(couplings).max(), abs(fields).max() / 4)
    flipped = np.arange(2**size)[:, None] ^ 1 << np.arange(size)

    def slope(t: float, psi: Any) -> Any:
        s = np.interp(t, times, values)
        return -1j * (s * energy * psi - (1 - s) * psi[flipped].sum(axis=1))

    psi = np.full(2**size, 2 ** (-size / 2), dtype=complex)
    for span in pairwise(times):
        psi = solve_ivp(slope, span, psi, method="DOP853", rtol=1e-8, atol=1e-9).y[:, -1]
    return float((abs(psi[energy < energy.min() + 1e-9]) ** 2).sum())


@pytest.mark.parametrize("seed", range(8))
def test_random_anneals_agree_with_scipy(coolx: Path, tmp_path: Path, seed: int) -> None:
    random = np.random.default_rng(seed)
    size, unit = 3 + seed % 4, 10.0 ** random.integers(-2, 3)
    couplings = unit * np.triu(random.normal(size=(size, size)), 1)
    fields = unit * (seed % 3) ** 3 * random.normal(size=size)
    times = np.append(0, random.uniform(0.05, 1 + seed, size=7).cumsum())
    values = random.random(8) if seed % 2 else np.sort(random.random(8))
    terms = couplings + np.diag(fields)
    lines = [f"{i} {j} {terms[i, j]:.17g}" for i in range(size) for j in range(i, size)]
    (tmp_path / "model.coo").write_text("\n".join(["# vartype=SPIN", *lines, ""]))
    np.savetxt(tmp_path / "s.csv", np.c_[times, values], delimiter=",", header="t,s", comments="")
    flags = "eval --problem model.coo --annealer quantum --schedule s.csv --runs 1"
    found = run(coolx, tmp_path, *flags.split())["p_shot"]
    assert found == pytest.approx(chance_by_scipy(couplings, fields, times, values), abs=1e-3)


def test_ocean_accepts_every_rising_schedule(example: Any) -> None:
    mock, random = MockDWaveSampler(), np.random.default_rng(0)
    for _ in range(500):
        legs = random.integers(1, 30)
        lengths = random.exponential(10.0 ** random.integers(-3, 2), legs) * (
            random.random(legs) < 0.9
        )
        values = np.sort(random.uniform(-0.3, 1.3, legs + 1)).clip(0, 1)
        points = list(zip(np.append(0, lengths.cumsum()).tolist(), values.tolist(), strict=True))
        schedule = example.anneal_schedule(points, 12, 0.5)
        DWaveSampler.validate_anneal_schedule(mock, schedule)
        assert schedule[0] == [0, 0]


def test_a_look_is_a_quench_and_a_pause_survives_thinning(example: Any) -> None:
    assert example.anneal_schedule([(0, 0), (12, 0.6)], 12, 0.5) == [[0, 0], [12, 0.6], [12.2, 1]]
    pause = [(t, min(t, 8) / 16 + max(0, t - 20) / 16) for t in range(29)]
    assert example.anneal_schedule(pause, 4, 0.5) == [[0, 0], [8, 0.5], [20, 0.5], [28, 1]]


@pytest.mark.heavy
def test_an_agent_trains_and_runs_on_the_mock(coolx: Path, tmp_path: Path) -> None:
    command = shlex.join([sys.executable, str(ANNEALERS / "dwave_qpu.py")])
    common = [
        "--problem",
        "sk:5",
        "--annealer-command",
        command,
        "--replicas",
        "4",
        "--threads",
        "1",
    ]
    run(coolx, tmp_path, "train", *common, "--episodes", "2", "--batch", "2", "--out", "agent")
    found = run(
        coolx, tmp_path, "eval", *common, "--agent", "agent", "--instances", "2", "--runs", "1"
    )
    assert (found["p"], found["anneals"]) == (1, 20)  # the mock enumerates so small a model
