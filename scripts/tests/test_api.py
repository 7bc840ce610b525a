"""scripts/api, on the checkout and on an edited view of it."""

import json
import os
import subprocess
from pathlib import Path

from kernelspec import ROOT


def check(**environment: str) -> subprocess.CompletedProcess[str]:
    command: list[str | Path] = [ROOT / "scripts" / "api", "check"]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_released_api_is_kept() -> None:
    result = check()
    assert result.returncode == 0, result.stdout + result.stderr


def test_removed_name_is_noticed(tmp_path: Path) -> None:
    replaced = {}
    for source in (ROOT / "coolx" / "notebook").glob("*.go"):
        edited = tmp_path / source.name
        edited.write_text(source.read_text().replace("DataPath(", "dataPath("))
        replaced[str(source)] = str(edited)
    overlay = tmp_path / "overlay.json"
    overlay.write_text(json.dumps({"Replace": replaced}))
    result = check(GOFLAGS=f"{os.environ.get('GOFLAGS', '')} -overlay={overlay}")
    assert result.returncode == 1
    assert "DataPath: removed" in result.stdout, result.stderr
