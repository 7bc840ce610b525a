"""Runs notebooks through the Go kernel, without a browser. Their figures go to figures/."""

import argparse
import os
import re
import signal
import sys
import tempfile
import time
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from kernelspec import KERNEL, ROOT, write_atomically

# GoNB calls a cell a success when its program dies. Its only trace is this last message.
DIED = re.compile(r"(exit status \d+|signal: [a-zA-Z0-9 /()]+)\n\Z")
COLOUR = re.compile(r"\x1b\[[0-9;]*m")
OWN_BUDGET = re.compile(r"ChooseBudget\(notebook\.(Smoke|Default|Full)\)")
BUDGET_NOTE = "saved-budget"  # the id of the cell


class NotebookError(Exception):
    """A notebook could not be read or did not run to its end."""


def all_notebooks() -> list[Path]:
    return sorted((ROOT / "notebooks").glob("*.ipynb"))


def read(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
        nbformat.validate(notebook)
    except OSError as error:
        raise NotebookError(error.strerror) from error
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise NotebookError(f"not a notebook: {str(error).splitlines()[0]}") from error
    return notebook


def standard_error(cell: NotebookNode) -> str:
    return "".join(output.text for output in cell.outputs if output.get("name") == "stderr")


def execute(notebook: NotebookNode, folder: Path, timeout: int | None) -> None:
    """Fills in the outputs, and stops at the first cell that fails in any way."""
    number = 0

    def count(cell_index: int, **_: Any) -> None:
        nonlocal number
        number = cell_index + 1

    def check(cell: NotebookNode, **_: Any) -> None:
        if DIED.search(printed := standard_error(cell)):
            raise NotebookError(f"cell {number} failed:\n{COLOUR.sub('', printed).rstrip()}")

    client = NotebookClient(
        notebook,
        kernel_name=KERNEL,
        timeout=timeout,
        startup_timeout=180,
        record_timing=False,
        force_raise_errors=True,
        extra_arguments=["--raw_error"],
        on_cell_start=count,
        on_cell_executed=check,
    )
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        try:
            client.execute(cwd=str(folder), stdout=log, stderr=log)
        except CellExecutionError as error:
            raise NotebookError(f"cell {number} failed:\n{COLOUR.sub('', error.evalue)}") from error
        except CellTimeoutError as error:
            raise NotebookError(f"cell {number} took more than {timeout} s") from error
        except (DeadKernelError, RuntimeError) as error:
            log.seek(0)
            raise NotebookError(f"{error}. The kernel's log ends:\n{log.read()[-2000:]}") from error


def without_paths(text: str) -> str:
    text = re.sub(r"[^\s\"'(<>]*/gonb_[0-9a-f]{8}/", "", text)  # the kernel's working folder
    short_names = [
        (os.environ.get("COOLX_FIGURES_DIR"), "figures/"),
        (os.environ.get("COOLX_CACHE_DIR"), ".cache/"),
        (ROOT, ""),
        (Path.home(), "~/"),
    ]
    for folder, short in short_names:
        if folder:
            text = re.sub(r"(?<![\w/.])" + re.escape(f"{Path(folder)}/"), short, text)
    return text


def tidy(notebook: NotebookNode) -> None:
    """Removes what differs between runs: progress bars, timings, paths and broken-up streams."""
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        cell.metadata.pop("execution", None)
        kept: list[NotebookNode] = []
        for output in cell.outputs:
            if output.output_type == "stream" and kept and kept[-1].get("name") == output.name:
                kept[-1].text += output.text
            elif not output.get("metadata", {}).get("coolx_transient"):
                kept.append(output)
        for output in kept:
            if output.output_type == "stream":
                output.text = without_paths(output.text)
            for mime, content in output.get("data", {}).items():
                if mime.startswith("text/"):
                    output.data[mime] = without_paths(content)
        cell.outputs = kept


def note_budget(notebook: NotebookNode, used: str | None) -> None:
    """Starts the notebook with a note if, and only if, it ran on another budget than its own."""
    notebook.cells = [cell for cell in notebook.cells if cell.get("id") != BUDGET_NOTE]
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    own = OWN_BUDGET.search(code)
    if used and own and own[1].lower() != used:
        text = (
            f"> The saved output is from `scripts/reproduce --budget {used}`. This notebook is set "
            f"to the budget `{own[1].lower()}`, so running it gives other numbers."
        )
        notebook.cells.insert(0, nbformat.v4.new_markdown_cell(text, id=BUDGET_NOTE))


def run(path: Path, save: bool, timeout: int | None) -> None:
    notebook = read(path)
    modified = path.stat().st_mtime_ns
    execute(notebook, path.resolve().parent, timeout)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            print(standard_error(cell), end="", file=sys.stderr)  # warnings
    if not save:
        return
    tidy(notebook)
    note_budget(notebook, os.environ.get("COOLX_BUDGET"))
    try:
        if path.stat().st_mtime_ns != modified:
            raise NotebookError("not saved, because it was edited while it ran")
        write_atomically(path.resolve(), nbformat.writes(notebook) + "\n")
    except OSError as error:
        raise NotebookError(f"not saved: {error.strerror}") from error


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/reproduce", description=__doc__)
    add = parser.add_argument
    add("notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="default: all in notebooks/")
    add("--budget", choices=["smoke", "default", "full"], help="default: each notebook's own")
    add("--save", action="store_true", help="store the outputs in each notebook that succeeds")
    add("--timeout", type=int, metavar="SECONDS", help="limit for one cell; default: none")
    add("--style", choices=["nature"], help="export the figures in a journal's style")
    add("--width", choices=["single", "double"], help="export the figures so many columns wide")
    add("--tiff", type=int, metavar="DPI", help="export each figure as TIFF too")
    add("--captions", action="store_true", help="export each footnote as a caption file")
    add("--jobs", type=int, default=2, metavar="N", help="notebooks at a time; default: 2")
    arguments = parser.parse_args()
    if arguments.jobs <= 0:
        parser.error("--jobs must be positive")
    if arguments.save and (arguments.style or arguments.width or arguments.captions):
        parser.error(
            "--save stores a notebook as it is set: leave out --style, --width, --captions"
        )
    if arguments.timeout is not None and arguments.timeout <= 0:
        parser.error("--timeout must be positive")
    arguments.notebooks = arguments.notebooks or all_notebooks()
    if not arguments.notebooks:
        parser.error("there is no notebook in notebooks/")
    return arguments


def report(path: Path, save: bool, timeout: int | None) -> bool:
    """Runs a notebook, prints how it went, and returns whether it passed."""
    start = time.monotonic()
    try:
        run(path, save, timeout)
    except NotebookError as error:
        print(f"FAIL  {os.path.relpath(path)}: {error}", flush=True)
        return False
    print(f"ok    {os.path.relpath(path)}  {time.monotonic() - start:.0f} s", flush=True)
    return True


def main() -> int:
    arguments = parse_arguments()
    variables = {
        "COOLX_BUDGET": arguments.budget,
        "COOLX_STYLE": arguments.style,
        "COOLX_WIDTH": arguments.width,
        "COOLX_TIFF": arguments.tiff and str(arguments.tiff),
        "COOLX_CAPTIONS": "1" if arguments.captions else None,
    }
    os.environ.update({name: value for name, value in variables.items() if value})
    run_one = partial(report, save=arguments.save, timeout=arguments.timeout)
    jobs = min(arguments.jobs, len(arguments.notebooks))
    if jobs == 1:
        passed = list(map(run_one, arguments.notebooks))
    else:
        # A cell uses one core while it compiles, and another notebook can use the rest.
        # nbclient swallows the signal that ends a worker, so each ends by itself after one task.
        ignore_interrupt = partial(signal.signal, signal.SIGINT, signal.SIG_IGN)
        with Pool(jobs, ignore_interrupt, maxtasksperchild=1) as pool:
            passed = pool.map(run_one, arguments.notebooks, chunksize=1)
    print(f"notebooks: {passed.count(True)} passed, {passed.count(False)} failed")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("interrupted")
