"""A failure stops the run, and names the cell's own line."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
import pytest
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager, start_new_kernel

from kernel import go_flags
from kernelspec import KERNEL

Kernel = tuple[KernelManager, BlockingKernelClient]
PATIENCE_S = 180


@pytest.fixture(scope="module")
def kernel(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Kernel]:
    """Runs with the GOFLAGS that many users have, and that a cell cannot be built with."""
    folder = tmp_path_factory.mktemp("kernel")
    variables = {
        "GOFLAGS": os.environ.get("GOFLAGS", "") + " -mod=mod -trimpath",
        "COOLX_CACHE_DIR": str(folder),
    }
    manager, client = start_new_kernel(
        PATIENCE_S, KERNEL, cwd=str(folder), env=os.environ | variables
    )
    client.execute("%noautoget", reply=True, timeout=PATIENCE_S)
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel()


def replies(client: BlockingKernelClient, count: int) -> list[dict[str, Any]]:
    return [client.get_shell_msg(timeout=PATIENCE_S)["content"] for _ in range(count)]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (
            "// A remark.\nfunc f() {\n\t_ = hot\n}",
            "cell [{}], line 3: undefined: hot\n    _ = hot",
        ),
        ("const a = 1\nvar (\n\tb = 2\n\tc = 3 4\n)", "cell [{}], line 4: expected"),
        ('%%\n\npanic("too hot")', 'cell [{}], line 3: \n    panic("too hot")'),
        ("%%\nos.Exit(3)", "exit status 3"),
    ],
    ids=["compile", "syntax", "panic", "exit"],
)
def test_failure_aborts_the_queue_and_nothing_later(kernel: Kernel, cell: str, cause: str) -> None:
    _, client = kernel
    for source in cell, "!true", "!true":
        client.execute(source)
    failed, *others = replies(client, 3)
    assert cause.format(failed["execution_count"]) in failed["evalue"]
    assert "./main.go" not in failed["evalue"]
    assert [reply["status"] for reply in others] == ["aborted", "aborted"]

    client.execute("!true")
    assert replies(client, 1)[0]["status"] == "ok"


def test_client_may_ask_to_go_on(kernel: Kernel) -> None:
    _, client = kernel
    client.execute("no Go", stop_on_error=False)
    client.execute("!true")
    assert [reply["status"] for reply in replies(client, 2)] == ["error", "ok"]


def test_cell_can_ask_for_input(kernel: Kernel) -> None:
    _, client = kernel
    client.execute('%with_inputs\n!read word && echo "got $word" >&2\nno Go')
    assert client.get_stdin_msg(timeout=PATIENCE_S)["msg_type"] == "input_request"
    client.input("this")
    assert "got this" in replies(client, 1)[0]["evalue"]


def test_stop_while_a_cell_compiles_is_not_lost(kernel: Kernel) -> None:
    manager, client = kernel
    first = client.execute("%%\ntime.Sleep(time.Hour)")
    client.execute("!true")
    while client.get_iopub_msg(timeout=PATIENCE_S)["parent_header"].get("msg_id") != first:
        pass
    time.sleep(0.02)
    manager.interrupt_kernel()
    stopped, queued = replies(client, 2)
    assert (stopped["ename"], queued["status"]) == ("Stopped", "aborted")


def test_check_names_its_line_and_the_cache_works(kernel: Kernel) -> None:
    _, client = kernel
    client.execute(
        """import "github.com/coolx-project/cool/coolx/notebook"
%%
now := func() (int, error) { return time.Now().Nanosecond(), nil }
same := notebook.Must(notebook.Cached(now)) == notebook.Must(notebook.Cached(now))
notebook.Check(fmt.Errorf("cached: %v", same))"""
    )
    [failed] = replies(client, 1)
    line = f"cell [{failed['execution_count']}], line 5"
    assert failed["evalue"].startswith(f"error: cached: true\n{line}: \n    notebook.Check(")


def test_other_flags_of_the_user_are_kept() -> None:
    flags = go_flags("-mod=vendor -modcacherw --trimpath=true -tags=a,b").split()
    assert flags[2:] == ["-modcacherw", "-tags=a,b"]


def test_panic_fails_nbconvert(tmp_path: Path) -> None:
    cells = [nbformat.v4.new_code_cell(s) for s in ('%noautoget\n%%\npanic("hot")', "!touch later")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "a.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to=notebook", "a.ipynb"]
    command.append(f"--ExecutePreprocessor.kernel_name={KERNEL}")
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert "panic: hot" in result.stderr
    assert not (tmp_path / "later").exists()
