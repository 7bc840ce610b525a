"""Times a quantum anneal beside qsim, and one layer as the state grows."""

import json
import math
import os
import time
from typing import Any

import cirq
import qsimcirq

from common import SMOKE, build, describe_machine, output, print_table

ANNEAL_TIME = 20
EXACT = 0.305047  # the chance of the ground state of the weak-strong clusters after that time
QSIM_STEPS = 200
REPEATS = 1 if SMOKE else 5


def ours(*flags: str, kernel: str = "") -> dict[str, Any]:
    program = build("scripts/bench/quantumtime")
    text = output("env", f"COOLX_KERNEL={kernel}", program, f"-repeats={REPEATS}", *flags)
    result: dict[str, Any] = json.loads(text)
    return result


def split_anneal(model: dict[str, Any]) -> cirq.Circuit:
    """The symmetric splitting, with neighbouring half steps on the energy joined. M is 1."""
    qubits = cirq.LineQubit.range(len(model["fields"]))
    gates = [cirq.H(qubit) for qubit in qubits]
    dt, before = ANNEAL_TIME / QSIM_STEPS, 0.0
    for step in range(QSIM_STEPS):
        s = (step + 0.5) / QSIM_STEPS
        angle = (before + s) * dt / 2
        for bond in model["bonds"]:
            coupling = cirq.ZZPowGate(exponent=-2 * angle * bond["Weight"] / math.pi)
            gates.append(coupling(qubits[bond["I"]], qubits[bond["J"]]))
        gates += [cirq.rz(-2 * angle * h)(q) for q, h in zip(qubits, model["fields"], strict=True)]
        gates += [cirq.rx(-2 * (1 - s) * dt)(qubit) for qubit in qubits]
        before = s
    return cirq.Circuit(gates)


def qsim(model: dict[str, Any]) -> dict[str, Any]:
    """Calls qsim's own entry point, so that neither translating the circuit nor cirq is timed."""
    circuit = qsimcirq.QSimCircuit(split_anneal(model))
    translated, _ = circuit.translate_cirq_to_qsim()
    runs = []
    for fused in (2, 3, 4):
        options = qsimcirq.QSimOptions(max_fused_gate_size=fused, cpu_threads=1).as_dict()
        for _ in range(REPEATS):
            start = time.perf_counter()
            state = qsimcirq.qsim.qsim_simulate_fullstate({**options, "c": translated, "s": 0}, 0)
            runs.append(time.perf_counter() - start)
    return {"seconds": min(runs), "p": state[0] ** 2 + state[1] ** 2}


def main() -> None:
    print(f"## Quantum annealing\n\n{describe_machine('qsimcirq')}\n")
    usual = ours()
    peer = qsim(usual)
    rows = {
        f"qsim, {QSIM_STEPS} steps": peer,
        "coolx": usual,
        "coolx, tolerance 1e-2": ours("-tolerance=1e-2"),
        "coolx, portable kernel": ours(kernel="portable"),
    }
    print_table(
        [
            f"Weak-strong clusters, T = {ANNEAL_TIME}, one core",
            "ms",
            "Error of p",
            "Speed over qsim",
        ],
        [
            [
                name,
                f"{1e3 * row['seconds']:.1f}",
                f"{abs(row['p'] - EXACT):.1e}",
                f"{peer['seconds'] / row['seconds']:.1f}",
            ]
            for name, row in rows.items()
        ],
    )
    cores, sizes = os.cpu_count() or 1, []
    for qubits in (8, 12) if SMOKE else (8, 10, 12, 16, 20, 24, 26):
        runs = [ours(f"-qubits={qubits}", f"-threads={threads}") for threads in (1, cores)]
        times = [f"{1e9 * run['seconds'] / (qubits << qubits):.3f}" for run in runs]
        sizes.append([str(qubits), *times, f"{runs[0]['bytes'] / 2**qubits:.1f}"])
    header = ["ns per amplitude and qubit in a layer, one core", f"{cores} cores"]
    print_table(["Qubits", *header, "Bytes per amplitude"], sizes)


if __name__ == "__main__":
    main()
