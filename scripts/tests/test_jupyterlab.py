"""Uses notebooks as a reader would: scripts/lab, and a real browser on localhost.

COOLX_CHROMIUM names a browser that is not on PATH.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

from kernelspec import KERNEL, ROOT
from run_notebooks import read

pytestmark = pytest.mark.heavy

TOUR = ROOT / "notebooks" / "00_tour.ipynb"
PATIENCE_S = 180
CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome"]
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
IMPORTS = """%noautoget
import (
    "github.com/coolx-project/cool/coolx"
    "github.com/coolx-project/cool/coolx/figure"
    "github.com/coolx-project/cool/coolx/ising"
    "github.com/coolx-project/cool/coolx/notebook"
)"""
RED = '[data-mime-type="application/vnd.jupyter.stderr"]'


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    names = [os.environ.get("COOLX_CHROMIUM", ""), *CHROMIUM_NAMES]
    chromium = next(filter(None, map(shutil.which, names)), None)
    if chromium is None:
        message = "Chromium is missing: install it, or name it in COOLX_CHROMIUM"
        if os.environ.get("CI"):
            pytest.fail(message)
        pytest.skip(message)
    expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@dataclass
class Lab:
    browser: Browser
    folder: Path
    url: str
    token: str

    @contextmanager
    def open(self, name: str, notebook: nbformat.NotebookNode) -> Iterator[Page]:
        notebook.metadata.kernelspec = {"name": KERNEL, "display_name": "Go (coolx)"}
        nbformat.write(notebook, self.folder / f"{name}.ipynb")
        with self.browser.new_page() as page:
            page.goto(f"{self.url}lab/workspaces/{name}/tree/{name}.ipynb?token={self.token}")
            expect(page.get_by_text(re.compile(r"Go \(coolx\) \| (Idle|Unknown)"))).to_be_visible()
            yield page


@pytest.fixture(scope="module")
def lab(browser: Browser, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Lab]:
    """Runs scripts/lab with all its state in a folder."""
    folder = tmp_path_factory.mktemp("lab")
    places = ["COOLX_CACHE", "COOLX_FIGURES", "JUPYTER_CONFIG", "JUPYTER_DATA", "JUPYTER_RUNTIME"]
    places += ["JUPYTERLAB_SETTINGS", "JUPYTERLAB_WORKSPACES"]
    environment = {f"{place}_DIR": str(folder / place.lower()) for place in places}
    environment |= {"COOLX_BUDGET": "smoke", "COOLX_COMPLETION": "0"}

    # By default JupyterLab leaves cells that are out of sight out of the page.
    settings = folder / "jupyterlab_settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')

    command = [str(ROOT / "scripts" / "lab"), "--no-browser", f"--ServerApp.root_dir={folder}"]
    with subprocess.Popen(command, env=os.environ | environment) as server:
        try:
            yield Lab(browser, folder, *wait_for_address(server, folder / "jupyter_runtime"))
        finally:
            server.terminate()


def wait_for_address(server: "subprocess.Popen[bytes]", runtime: Path) -> tuple[str, str]:
    deadline = time.monotonic() + PATIENCE_S
    while not (runtime / f"jpserver-{server.pid}-open.html").exists():
        assert server.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
        time.sleep(0.2)
    time.sleep(1)  # the files appear just before the port opens
    info = json.loads((runtime / f"jpserver-{server.pid}.json").read_text())
    assert info["url"].startswith("http://127.0.0.1:")
    assert info["token"]
    return info["url"], info["token"]


def notebook_of(*cells: str) -> nbformat.NotebookNode:
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in (IMPORTS, *cells)])


def choose(page: Page, menu: str, command: str) -> None:
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(f'.lm-Menu [data-command="{command}"]').click()


def prompt(cell: Locator) -> Locator:
    return cell.locator(".jp-InputPrompt")


def run_all(page: Page) -> list[str]:
    """Runs every cell and returns the pictures."""
    last = prompt(page.locator(".jp-CodeCell").last)
    before = last.inner_text()
    choose(page, "Run", "runmenu:run-all")
    expect(last).not_to_have_text(before)
    expect(last).not_to_contain_text("*")
    expect(page.get_by_text("Go (coolx) | Idle")).to_be_visible()
    assert page.locator(RED).all_inner_texts() == []
    return [str(img.get_attribute("src")) for img in page.locator(".jp-RenderedImage img").all()]


def replace_line(page: Page, start: str, line: str) -> None:
    page.locator(".jp-CodeCell .cm-line", has_text=start).click()
    page.keyboard.press("Home")
    page.keyboard.press("Shift+End")
    page.keyboard.insert_text(line)


def test_changed_hyperparameter_gives_a_new_picture(lab: Lab) -> None:
    tour = read(TOUR)
    for cell in tour.cells:
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
    with lab.open("tour", tour) as page:
        before = run_all(page)
        replace_line(page, "const learningRate =", "const learningRate = 0.02")
        after = run_all(page)
        assert after[0] == before[0], "the picture of the problem has changed"
        assert after[-1] not in before, "the picture of the agent has not changed"


TRAINING = """%%
config := coolx.CompactConfig(notebook.Must(coolx.OpenProblem("wsc")))
config.Episodes, config.Env.Sweeps, config.Threads = 1_000_000, 1, 1
notebook.Train(config) // the work"""
EXPORT = """%%
panel := figure.Plot("x", "y", figure.Line{Y: []float64{1, 2}})
notebook.Export("late", figure.Figure{Panels: []figure.Panel{panel}})"""


def stop_training(page: Page, cell: Locator) -> tuple[int, int]:
    """Stops a run once its bar has moved, and returns the first and last count shown."""
    bar = cell.locator("progress").first
    first = str(bar.get_attribute("value", timeout=PATIENCE_S * 1000))
    expect(bar).not_to_have_attribute("value", first)
    last = str(bar.get_attribute("value"))
    expect(cell.locator(".jp-RenderedImage img")).to_be_visible()  # the live curve

    choose(page, "Kernel", "kernelmenu:interrupt")
    expect(cell).to_contain_text("Stopped.")
    expect(cell).to_contain_text("episodes are saved")
    assert cell.locator(RED).all_inner_texts() == []
    return int(first), int(last)


def test_failure_or_stop_ends_the_run(lab: Lab) -> None:
    with lab.open("failures", notebook_of(TRAINING, EXPORT, "!touch late")) as page:
        work, export, last = (page.locator(".jp-CodeCell").nth(i) for i in (1, 2, 3))

        def start() -> None:
            choose(page, "Run", "runmenu:run-all")
            expect(prompt(last)).to_contain_text("*")

        def nothing_ran() -> None:
            expect(prompt(last)).to_have_text("[ ]:")
            expect(prompt(export)).to_have_text("[ ]:")
            expect(page.get_by_text("Go (coolx) | Idle")).to_be_visible()
            assert list(lab.folder.glob("**/late*")) == []

        start()
        _, reached = stop_training(page, work)
        nothing_ran()
        start()
        resumed, _ = stop_training(page, work)
        assert resumed >= reached > 0

        for statement, cause in ("notebook.Trian(config)", "undefined"), ("panic(config.Seed)", ""):
            replace_line(page, "// the work", statement + " // the work")
            start()
            expect(work.locator(RED).last).to_contain_text(f"line 4: {cause}".strip())
            nothing_ran()

        replace_line(page, "// the work", "_ = config")
        run_all(page)
        assert (lab.folder / "coolx_figures" / "late.pdf").exists()


def test_terminal_has_the_command_line(lab: Lab) -> None:
    with lab.open("terminal", nbformat.v4.new_notebook()) as page:
        page.get_by_role("menuitem", name="File", exact=True).click()
        page.locator(".lm-Menu").get_by_text("New", exact=True).click()
        page.locator('.lm-Menu [data-command="terminal:create-new"]').click()
        expect(page.locator(".xterm-helper-textarea")).to_be_focused()
        page.wait_for_timeout(1000)  # keys are lost until its socket is open
        page.keyboard.type(f"cd {shlex.quote(str(lab.folder))}\n")
        page.keyboard.type("coolx --version >part 2>&1; mv part version\n")
        deadline = time.monotonic() + PATIENCE_S
        while not (lab.folder / "version").exists() and time.monotonic() < deadline:
            time.sleep(0.2)
    head = subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, capture_output=True, text=True)
    assert (lab.folder / "version").read_text().startswith(f"coolx version {head.stdout[:12]}")


VIEWER = """%%
glass := ising.Instance{Model: notebook.Must(ising.Glass(16, 0))}
r := notebook.ShowEpisode(glass, notebook.ShippedAgent("compact"), coolx.EvalConfig{})
fmt.Printf("lowest %.2f", math.Trunc(100*r.LowestEnergy[len(r.Action)])/100)"""


def use_viewer(page: Page) -> None:
    viewer = page.locator(".coolx-viewer")
    expect(viewer).to_contain_text("Step 0")
    for part in "beta", "energy per spin", "value", "action for", "±":
        expect(viewer).to_contain_text(part)
    replicas = viewer.locator("canvas").first
    hot = replicas.evaluate("canvas => canvas.toDataURL()")
    viewer.get_by_role("slider").press("ArrowRight")
    expect(viewer).to_contain_text("Step 1")
    viewer.get_by_role("slider").press("End")
    expect(viewer).to_contain_text(page.locator(".jp-RenderedText").inner_text().strip())
    assert replicas.evaluate("canvas => canvas.toDataURL()") != hot


def test_viewer_works_after_reopening_and_leaves_a_picture(lab: Lab) -> None:
    path = lab.folder / "viewer.ipynb"
    with lab.open("viewer", notebook_of(VIEWER)) as page:
        run_all(page)
        use_viewer(page)
        with page.expect_response(lambda r: r.request.method == "PUT" and "/contents/" in r.url):
            choose(page, "File", "docmanager:save")
        assert 50_000 < path.stat().st_size < 500_000
        choose(page, "Kernel", "kernelmenu:shutdown")
        expect(page.get_by_text("No Kernel").first).to_be_visible()
        page.reload()
        use_viewer(page)

    untrusted = read(path)
    untrusted.cells[0].source += "\n// Edited elsewhere."
    with lab.open("untrusted", untrusted) as page:
        picture = page.locator(".jp-OutputArea img")
        expect(picture).to_be_visible()
        assert picture.evaluate("image => image.naturalWidth") > 400
        expect(page.locator(".coolx-viewer")).to_have_count(0)
