"""Changes each setting of each notebook in turn, and reports those that change no output.

A setting is a number, a string, true or false, or the budget, in the first code cell after the
imports. Notebooks run at the smoke budget, with all cells joined so that they compile once. A run
stops at its first new output, or where it announces long work. Run it again to resume.
A time that was measured anew counts as a new output, so read what each change gave.
"""

import argparse
import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from base64 import b64decode
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager, start_new_kernel

from kernelspec import KERNEL, ROOT, write_atomically
from run_notebooks import COLOUR, OWN_BUDGET, NotebookError, all_notebooks, read

TOKEN = re.compile(
    r"""//.*|"(?:\\.|[^"\\])*"|`[^`]*`|Pick\(|\[\][\w.]+\{|notebook\.Smoke|[A-Za-z_]\w*"""
    r"""|\d[\d_]*(?:\.\d+)?(?:e-?\d+)?|[(){},]"""
)
END_OF_SETTINGS = re.compile(r"^(var settings\b|%%)", re.MULTILINE)
EXCUSE = re.compile(r"//.*changes no ")  # as in "// changes no result, only the time"
LONG_WORK = "will take about"
UNCHANGED = "NO CHANGE"


@dataclass(frozen=True)
class Setting:
    """A literal in the source of a settings cell."""

    source: str
    start: int
    end: int

    @property
    def value(self) -> str:
        return self.source[self.start : self.end]

    @property
    def line(self) -> str:
        return " ".join(self.source.split("\n")[self.source.count("\n", 0, self.start)].split())

    def changed_to(self, value: str) -> str:
        return self.source[: self.start] + value + self.source[self.end :]


def other_values(literal: str) -> list[str]:
    """Returns what to try in place of a token, mildest first: nothing if it is no setting."""
    if opposite := {"true": "false", "false": "true"}.get(literal):
        return [opposite]
    if literal == "notebook.Smoke":
        return ["notebook.Default"]
    if re.fullmatch(r"[\d_]+", literal):
        number = int(literal)
        return [str(other) for other in dict.fromkeys([number + 1, 2 * number + 2, number // 2])]
    if literal[0].isdigit():
        return [repr(float(literal) / 2), repr(float(literal) * 20)]
    if literal[0] not in '"`':
        return []
    if last := re.search(r"\d+(?=\D*$)", literal):
        before, after = literal[: last.start()], literal[last.end() :]
        return [before + other + after for other in other_values(last[0])]
    return [literal[:-1] + "x" + literal[-1]]


def settings_of(source: str) -> Iterator[Setting]:
    """Of a list it takes the first entry, and of a Pick the value for the smoke budget."""
    end = END_OF_SETTINGS.search(source)
    commas_to_entry: list[int | None] = []  # for each open bracket; None takes every entry
    for token in TOKEN.finditer(source, 0, end.start() if end else len(source)):
        text = token[0]
        if text[0] != "/" and text[-1] in "({":
            commas_to_entry.append(1 if text == "Pick(" else 0 if text[0] == "[" else None)
        elif text in ")}":
            commas_to_entry.pop()
        elif text == "," and commas_to_entry and commas_to_entry[-1] is not None:
            commas_to_entry[-1] -= 1
        elif other_values(text) and not any(commas_to_entry):
            is_name = source[token.end() :].startswith(":") or text.endswith(':"')
            if not is_name:  # of a map's entry, or of a family whose size follows
                yield Setting(source, token.start(), token.end())


def joined(cells: list[str]) -> str:
    """Returns one cell that does what all do in turn."""
    parts = [re.split(r"^%%.*\n", cell + "\n", maxsplit=1, flags=re.MULTILINE) for cell in cells]
    bodies = [f"func() {{\n{part[1]}}}()\n" for part in parts if len(part) == 2]
    return "".join([part[0] for part in parts] + ["%%\n"] + bodies)


def pixels(png: bytes) -> str:
    """Leaves out the metadata, which names the settings even if the figure ignores them."""
    digest, at = hashlib.sha256(), 8
    while at < len(png):
        length = int.from_bytes(png[at : at + 4], "big")
        if png[at + 4 : at + 8] == b"IDAT":
            digest.update(png[at + 8 : at + 8 + length])
        at += length + 12
    return digest.hexdigest()[:8]


def result_in(display: dict[str, Any]) -> str | None:
    """Describes what a display shows, unless it is a bar or a grey line about the work."""
    data = display["data"]
    text = " ".join(data.get("text/plain", "").split())
    if display["metadata"].get("coolx_transient"):
        return text if LONG_WORK in text else None
    if data.get("text/html", "").startswith("<div") and "font-size: smaller" in data["text/html"]:
        return None
    if "image/png" in data:
        return f"{text} {pixels(b64decode(data['image/png']))}"
    if "image/gif" in data:
        return f"{text} {hashlib.sha256(data['image/gif'].encode()).hexdigest()[:8]}"
    return text


@dataclass
class Kernel:
    manager: KernelManager
    client: BlockingKernelClient
    figures: Path

    def run(self, cells: list[str], known: set[str] | None = None) -> list[str]:
        """Returns the outputs, or those up to the first that is not known."""
        shutil.rmtree(self.figures, ignore_errors=True)
        outputs: list[str] = []
        unfinished_line, stopped = "", False

        def collect(message: dict[str, Any]) -> None:
            nonlocal unfinished_line, stopped
            content, results = message["content"], []
            if content.get("name") == "stdout":
                *results, unfinished_line = (unfinished_line + content["text"]).split("\n")
            elif "data" in content and (result := result_in(content)):
                results = [result]
            for result in results:
                if not stopped:
                    outputs.append(result)
                    if stopped := known is not None and result not in known:
                        self.manager.interrupt_kernel()

        reply = self.client.execute_interactive(
            joined(cells), stop_on_error=False, output_hook=collect
        )["content"]
        if reply["status"] != "ok" and not stopped:
            raise NotebookError(COLOUR.sub("", reply.get("evalue", reply["status"])).strip())
        return outputs


@contextmanager
def kernel_for(path: Path, folder: Path) -> Iterator[Kernel]:
    figures = folder / "figures"
    variables = os.environ | {"COOLX_CACHE_DIR": str(folder), "COOLX_FIGURES_DIR": str(figures)}
    variables.pop("COOLX_BUDGET", None)
    quiet = subprocess.DEVNULL
    manager, client = start_new_kernel(
        180, KERNEL, cwd=path.resolve().parent, env=variables, stdout=quiet, stderr=quiet
    )
    try:
        yield Kernel(manager, client, figures)
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def usual_outputs(kernel: Kernel, cells: list[str]) -> tuple[set[str], set[str]]:
    """Returns what the notebook may show as it is, and what it always shows."""
    runs: list[set[str]] = []
    while len(runs) < 2 or (unsteady := runs[-1] - runs[-2]):  # the first run fills the cache
        if len(runs) == 3:
            raise NotebookError(f"this output differs from run to run: {min(unsteady)}")
        runs.append({output for output in kernel.run(cells) if LONG_WORK not in output})
    return set.union(*runs), set.intersection(*runs)


def effect(
    kernel: Kernel, cells: list[str], setting: Setting, usual: tuple[set[str], set[str]]
) -> str:
    possible, certain = usual
    verdict = ""
    for value in other_values(setting.value):
        try:
            outputs = kernel.run([cells[0], setting.changed_to(value), *cells[2:]], possible)
        except NotebookError as error:
            verdict = verdict or f"{value} is refused: {str(error).splitlines()[0]}"
            continue
        if new := [output for output in outputs if output not in possible]:
            return f"{value} gives: {new[0]}"
        if missing := certain - set(outputs):
            return f"{value} drops: {min(missing)}"
        verdict = "no change, as the cell says" if EXCUSE.search(setting.line) else UNCHANGED
    return verdict


def try_notebook(path: Path, folder: Path, only: re.Pattern[str]) -> list[str]:
    """Prints and returns a verdict for each setting, and keeps them in the folder."""
    cells = [cell.source for cell in read(path).cells if cell.cell_type == "code"]
    if len(cells) < 2:
        raise NotebookError("there is no cell of settings after the imports")
    cells[1] = OWN_BUDGET.sub("ChooseBudget(notebook.Smoke)", cells[1])
    record = folder / f"{path.stem}-{hashlib.sha256(joined(cells).encode()).hexdigest()[:8]}.json"
    done: dict[str, str] = json.loads(record.read_text()) if record.exists() else {}
    verdicts, usual = [], None
    with kernel_for(path, folder) as kernel:
        for setting in settings_of(cells[1]):
            if not only.search(setting.line):
                continue
            if (place := str(setting.start)) not in done:
                usual = usual or usual_outputs(kernel, cells)
                done[place] = effect(kernel, cells, setting, usual)
                write_atomically(record, json.dumps(done))
            verdicts.append(done[place])
            print(f"{path.stem}: {setting.line}\n    {setting.value} to {done[place]:.100}")
    return verdicts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="default: all in notebooks/")
    add("--only", type=re.compile, default="", metavar="PATTERN", help="only lines that match")
    add("--folder", type=Path, default=ROOT / ".cache" / "settings", help="delete it to start anew")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    verdicts: list[str] = []
    failures = 0
    for path in arguments.notebooks or all_notebooks():
        try:
            verdicts += try_notebook(path, arguments.folder.resolve(), arguments.only)
        except NotebookError as error:
            print(f"FAIL  {os.path.relpath(path)}: {error}")
            failures += 1
    print(f"settings: {len(verdicts)} tried, {verdicts.count(UNCHANGED)} change no output")
    return 1 if failures or not verdicts or UNCHANGED in verdicts else 0


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the kernel is shut down
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("interrupted")
