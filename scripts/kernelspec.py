"""Registers this checkout's Go kernel in its .venv. scripts/setup passes GOROOT."""

import json
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
KERNEL = "coolx"


def literal(value: Path | str) -> str:
    """Keeps Jupyter from expanding a dollar sign in the value of a variable."""
    return str(value).replace("$", "$$")


def install(goroot: Path) -> None:
    programs = [ROOT / ".tools" / "bin", ROOT / "scripts" / "bin", goroot / "bin"]
    spec = {
        "argv": [sys.executable, str(ROOT / "scripts" / "kernel.py"), "{connection_file}"],
        "display_name": "Go (coolx)",
        "language": "go",
        "interrupt_mode": "message",
        # The spec carries all that the kernel needs, so it works in any Jupyter.
        "env": {
            "PATH": os.pathsep.join([*map(literal, programs), "${PATH}"]),
            "COOLX_ROOT": literal(ROOT),
            "GOWORK": "auto",
        },
    }
    folder = Path(sys.prefix, "share", "jupyter", "kernels", KERNEL)
    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(folder / "kernel.json", json.dumps(spec, indent=1) + "\n")


def decline_news() -> None:
    """Keeps the JupyterLab in .venv from opening with a question about news."""
    path = Path(sys.prefix, "share", "jupyter", "lab", "settings", "overrides.json")
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        overrides = {"@jupyterlab/apputils-extension:notification": {"fetchNews": "false"}}
        write_atomically(path, json.dumps(overrides) + "\n")


def write_atomically(path: Path, text: str) -> None:
    temporary = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        temporary.write_text(text, encoding="utf-8")
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


if __name__ == "__main__":
    install(Path(sys.argv[1]))
    decline_news()
