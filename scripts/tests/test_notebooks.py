"""What every notebook keeps to, and the script that tries their settings."""

import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from kernelspec import ROOT
from run_notebooks import all_notebooks, read
from try_settings import settings_of

each_notebook = pytest.mark.parametrize("path", all_notebooks(), ids=lambda path: path.stem)


@each_notebook
def test_lines_fit_120_columns(path: Path) -> None:
    lines = [line for cell in read(path).cells for line in cell.source.splitlines()]
    assert [line for line in lines if len(line.expandtabs(4)) > 120] == []


@each_notebook
def test_settings_follow_the_imports_and_reach_the_figures(path: Path) -> None:
    _, settings, *others = [cell.source for cell in read(path).cells if cell.cell_type == "code"]
    assert "var settings = figure.Settings{" in settings
    assert not re.search(r"\b(retrain|recompute)\b", settings)
    exports = [source for source in others if "notebook.Export(" in source]
    assert [source for source in exports if "Settings: settings" not in source] == []


def test_settings_are_the_literals_that_the_smoke_budget_uses() -> None:
    source = """const side, lazy = 10, true // not 11 (
var (
    runs  = notebook.Pick(budget, []int{2, 3}, []int{4}, f(5, 6))
    glass = open("glass:", side, "glass:8", map[string]float64{"clip": 2e-3})
)
var settings = figure.Settings{"more": 7}
"""
    found = [setting.value for setting in settings_of(source)]
    assert found == ["10", "true", "2", '"glass:8"', "2e-3"]


def try_settings(folder: Path, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, ROOT / "scripts" / "try_settings.py", "--folder", folder, *arguments],
        capture_output=True,
        text=True,
        timeout=600,
    )


def test_ignored_setting_is_reported_though_the_figure_records_it(tmp_path: Path) -> None:
    package = "github.com/coolx-project/cool/coolx"
    cells = [
        f'%noautoget\nimport ("{package}/figure"; "{package}/notebook")',
        'const height = 2\nconst lost = true\nvar settings = figure.Settings{"lost": lost}',
        """%%
panel := figure.Plot("x", "y", figure.Line{Y: []float64{0, 1, height}})
notebook.Export("line", figure.Figure{Panels: []figure.Panel{panel}, Settings: settings})""",
    ]
    path = tmp_path / "made up.ipynb"
    code = [nbformat.v4.new_code_cell(source) for source in cells]
    nbformat.write(nbformat.v4.new_notebook(cells=code), path)
    result = try_settings(tmp_path, path)
    assert result.returncode == 1
    assert "2 to 3 gives: [figure" in result.stdout
    assert "true to NO CHANGE" in result.stdout


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("number", "line", "effect"),
    [
        ("03", "LearningRate", "0.001 gives: "),
        ("06", "^side =", "17 gives: The density of states will take"),
    ],
)
def test_edit_takes_effect(tmp_path: Path, number: str, line: str, effect: str) -> None:
    (path,) = [path for path in all_notebooks() if path.name.startswith(number)]
    result = try_settings(tmp_path, path, "--only", line)
    assert result.returncode == 0, result.stdout + result.stderr
    assert effect in result.stdout
