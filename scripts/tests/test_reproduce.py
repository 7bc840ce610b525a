"""scripts/reproduce, through the real kernel."""

import os
import subprocess
from pathlib import Path

import nbformat
import pytest

from kernelspec import ROOT
from run_notebooks import note_budget, read

IMPORTS = """%noautoget
import (
    "fmt"
    "os"
    "github.com/coolx-project/cool/coolx/notebook"
)"""


def write_notebook(folder: Path, *cells: str) -> Path:
    path = folder / "a notebook.ipynb"
    code = [nbformat.v4.new_code_cell(source) for source in (IMPORTS, *cells)]
    nbformat.write(nbformat.v4.new_notebook(cells=code), path)
    return path


def reproduce(path: Path, *flags: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [ROOT / "scripts" / "reproduce", *flags, path.name],
        cwd=path.parent,
        env=os.environ | {"COOLX_CACHE_DIR": str(path.parent / "cache")},
        capture_output=True,
        text=True,
        timeout=600,
    )


def saved_text(path: Path) -> list[str]:
    """Returns the printed output of each cell after the imports."""
    return ["".join(out.get("text", "") for out in cell.outputs) for cell in read(path).cells[1:]]


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ('panic("too hot")', "panic: too hot"),
        ('fmt.Fprint(os.Stderr, "no newline"); os.Exit(3)', "exit status 3"),
        ("self, _ := os.FindProcess(os.Getpid()); self.Kill(); self.Wait()", "signal: killed"),
        ("fmt.Println(temperature)", "undefined: temperature"),
    ],
    ids=["panic", "exit", "signal", "compile"],
)
def test_failing_cell_fails_the_run(tmp_path: Path, statement: str, cause: str) -> None:
    path = write_notebook(tmp_path, f"%%\n{statement}", '%%\nos.Create("went on")')
    before = path.read_bytes()
    result = reproduce(path, "--save")
    assert result.returncode == 1
    assert "cell 2 failed" in result.stdout
    assert cause in result.stdout
    assert not (tmp_path / "went on").exists()
    assert path.read_bytes() == before


@pytest.mark.parametrize("content", [None, "", "[]", '{"nbformat": 4}', '{"cells": [{"cell'])
def test_unreadable_notebook_is_named(tmp_path: Path, content: str | None) -> None:
    path = tmp_path / "broken.ipynb"
    if content is not None:
        path.write_text(content)
    result = reproduce(path)
    assert result.returncode == 1
    assert "FAIL  broken.ipynb" in result.stdout
    assert "Traceback" not in result.stderr


def test_saved_outputs_follow_the_budget_and_hold_nothing_of_the_machine(tmp_path: Path) -> None:
    path = write_notebook(
        tmp_path,
        """%%
bar := notebook.NewProgress("work", 2)
fmt.Println(notebook.ChooseBudget(notebook.Full))
bar.Set(1)
fmt.Println(notebook.DataPath("agents"))
bar.Set(2)""",
    )
    result = reproduce(path, "--save", "--budget", "smoke")
    assert result.returncode == 0, result.stdout
    note, _, cell = read(path).cells
    assert "--budget smoke" in note.source and "`full`" in note.source
    assert cell.outputs == [
        {"output_type": "stream", "name": "stdout", "text": "smoke\ndata/agents\n"}
    ]
    assert cell.metadata == {}


def test_note_stands_only_while_the_budgets_differ(tmp_path: Path) -> None:
    notebook = read(write_notebook(tmp_path, "var b = notebook.ChooseBudget(notebook.Default)"))
    for used, notes in [("full", 1), ("smoke", 1), ("default", 0), ("full", 1), (None, 0)]:
        note_budget(notebook, used)
        assert [cell.cell_type for cell in notebook.cells] == ["markdown"] * notes + ["code"] * 2


def test_style_reaches_every_notebook_and_one_failure_stops_no_other(tmp_path: Path) -> None:
    variables = 'os.Getenv("COOLX_STYLE") + os.Getenv("COOLX_CAPTIONS")'
    path = write_notebook(tmp_path, f'%%\nos.WriteFile("seen", []byte({variables}), 0o666)')
    result = reproduce(path, "--style", "nature", "--captions", "missing.ipynb")
    assert result.returncode == 1
    assert "1 passed, 1 failed" in result.stdout
    assert (tmp_path / "seen").read_text() == "nature1"


def test_cache_spans_cells_and_notices_edits(tmp_path: Path) -> None:
    path = write_notebook(
        tmp_path,
        """const seed = 1
func draw() int {
    return notebook.Must(notebook.Cached(func() (int, error) {
        fmt.Print("computed ")
        return 10 * seed, nil
    }))
}
%%
fmt.Print(draw())""",
        'const title = "unrelated"\n%%\nfmt.Print(title, draw())',
        "const seed = 2\n%%\nfmt.Print(draw())",
    )
    result = reproduce(path, "--save")
    assert result.returncode == 0, result.stdout
    assert saved_text(path) == ["computed 10", "unrelated10", "computed 20"]
