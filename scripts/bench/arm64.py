"""Estimates the speed of the arm64 kernels without an arm64 machine.

QEMU logs the instructions that each job of coolx/internal/workload executes, and llvm-mca
schedules them on models of some cores. docs/performance.md has the method and its limits.
It needs qemu-aarch64-static, and an llvm-mca that knows the cores; LLVM_MCA may name it.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from common import output, print_table, say

QEMU = "qemu-aarch64-static"
MCA = os.environ.get("LLVM_MCA", "llvm-mca-22")
CORES = ["apple-m1", "neoverse-n1", "neoverse-v2"]
TAKES_ADDRESS = re.compile(r"(b|b\.\w+|cbn?z|tbn?z|adrp?) ")
# Go's scheduler and allocator come at times of their own, so their instructions do not count.
PART_OF_JOB = re.compile(r"\] (github\.com/|math\.|runtime\.(memmove|memclr|duff))")


class Job(NamedTuple):
    name: str
    unit: str
    units: int
    instructions: list[str]


def for_mca(instruction: str) -> str:
    """Makes a jump of a call, for which llvm-mca would guess 100 cycles, and drops addresses."""
    instruction = re.sub(r"^bl(r?) ", r"b\1 ", instruction)
    if TAKES_ADDRESS.match(instruction):
        return re.sub(r"#\w+$", "#0", instruction)
    return instruction


def marked_stretches(log: Iterable[str]) -> Iterator[list[str]]:
    """Yields what the marking thread executes between each pair of calls of main.mark."""
    blocks: dict[int, list[str]] = {}
    block: list[str] = []
    stretch: list[str] = []
    marking_thread = None
    for line in log:
        if line.startswith("IN:"):
            block = []
        elif line.startswith("0x"):
            address, _, *words = line.split()
            if not block:
                blocks[int(address.rstrip(":"), 16)] = block
            block.append(for_mca(" ".join(words)))
        elif line.startswith("Trace"):
            thread = line[: line.index(":")]
            if line.endswith(" main.mark\n"):
                if marking_thread:
                    yield stretch
                stretch, marking_thread = [], None if marking_thread else thread
            elif thread == marking_thread and PART_OF_JOB.search(line):
                stretch += blocks[int(line.split("/")[1], 16)]


def trace(program: Path, kernel: str) -> list[Job]:
    log = program.with_suffix(".log")
    os.environ |= {"COOLX_KERNEL": kernel, "GODEBUG": "asyncpreemptoff=1", "GOMAXPROCS": "1"}
    printed = output(QEMU, "-cpu", "cortex-a72", "-d", "in_asm,exec,nochain", "-D", log, program)
    rows = [line.split("\t") for line in printed.splitlines()]
    with log.open() as lines:
        pairs = zip(rows, marked_stretches(lines), strict=True)
        return [Job(name, unit, int(units), stretch) for (name, unit, units), stretch in pairs]


def cycles(job: Job, core: str) -> float:
    flags = f"-mtriple=aarch64 -mcpu={core} -iterations=1 -all-views=false -summary-view"
    source = "\n".join(job.instructions)
    result = subprocess.run([MCA, *flags.split()], input=source, capture_output=True, text=True)
    total = re.search(r"Total Cycles: +(\d+)", result.stdout)
    if not total or "error:" in result.stderr or "not a recognized" in result.stderr:
        sys.exit(f"{result.stderr[:1000]}bench: {MCA} cannot schedule {job.name} for {core}")
    return int(total[1]) / job.units


def row(neon: Job, portable: Job) -> list[str]:
    say(f"scheduling {neon.name}")
    pairs = [(len(neon.instructions) / neon.units, len(portable.instructions) / portable.units)]
    pairs += [(cycles(neon, core), cycles(portable, core)) for core in CORES]
    return [neon.name, neon.unit, *(f"{ours:.2f} ({twin / ours:.1f}×)" for ours, twin in pairs)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("word", nargs="?", default="", help="only the routines with it in the name")
    word = parser.parse_args().word
    for tool in (QEMU, MCA):
        if not shutil.which(tool):
            sys.exit(f"bench: {tool} is missing: on Debian, install qemu-user-static and llvm-22")
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "once")
        os.environ |= {"GOOS": "linux", "GOARCH": "arm64", "CGO_ENABLED": "0"}
        output("go", "build", "-o", program, "./coolx/internal/workload/once")
        pairs = zip(trace(program, "neon"), trace(program, "portable"), strict=True)
        rows = [row(neon, portable) for neon, portable in pairs if word in neon.name]
    if not rows:
        sys.exit(f"bench: no routine has {word!r} in its name")
    print_table(["Routine", "Per", "Instructions", *(f"Cycles, {core}" for core in CORES)], rows)


if __name__ == "__main__":
    main()
