"""Runs GoNB behind a relay that makes a failure stop the run.

JupyterLab sends all cells of a "Run All" at once, and GoNB would run them whatever happens. The
relay hands them over one at a time, and aborts the rest after a failure or the stop button.
"""

import html
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.session import Session

ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT / ".tools" / "bin"

# A failure is reported once no cell has come for so long, as the end of a run may be on its way.
QUIET_S = 0.5
TICK_MS = 50
STOPPED = '<div style="opacity: 0.6; font-size: smaller">Stopped.</div>'

# GoNB's words.
DEATH = re.compile(r"(\^C\n)?(exit status \d+|signal: [\w /()]+)\n?")
SHELL_COMMAND = re.compile(r"^(//gonb:)?(!|%%(script|bash|sh)\b)", re.MULTILINE)
RUNNING_AT = re.compile(r" \x1b\[7m\[\[ Cell \[(\d+)\] Line (\d+) \]\]\x1b\[0m .*?\.go:\d+")
CHECKED_AT = re.compile(r"^\tin cell \[\d+\], line \d+\n", re.MULTILINE)  # notebook.Check's
REPORT_ENTRY = '<div style="white-space: pre-wrap;">'
REPORTED_AT = re.compile(
    r'.*?>Cell\[(\d+)\]: Line (\d+)<.*?</span></span>(.*?)<div class="gonb-err-context">'
    r'.*?"gonb-err-line">(.*?)\n',
    re.DOTALL,
)

Message = dict[str, Any]


@dataclass
class Cell:
    request: Message
    route: list[bytes]
    stopped: bool = False
    stderr: str = ""
    causes: list[str] = field(default_factory=list)
    failure: Message | None = None  # the reply, while it is held back

    def reworded(self, error: Message) -> Message:
        """Puts the causes in place of the command that failed."""
        lines = self.causes + [error["evalue"]] * bool(DEATH.fullmatch(error["evalue"]))
        lines = lines or [error["evalue"]]
        return {"evalue": "\n".join(lines), "traceback": lines}


class Relay:
    def __init__(self, outer: dict[str, Any], inner: dict[str, Any]) -> None:
        scheme = outer.get("signature_scheme", "hmac-sha256")
        self.session = Session(key=outer["key"].encode(), signature_scheme=scheme)
        self.context = zmq.Context()
        self.jupyter: dict[str, zmq.Socket[bytes]] = {}
        self.gonb: dict[str, zmq.Socket[bytes]] = {}
        for channel in "shell", "control", "stdin", "hb", "iopub":
            front, back = (zmq.PUB, zmq.SUB) if channel == "iopub" else (zmq.ROUTER, zmq.DEALER)
            self.jupyter[channel], self.gonb[channel] = self.socket(front), self.socket(back)
            self.jupyter[channel].bind(address(outer, channel))
            # GoNB asks for input from the one who has sent the cell.
            self.gonb[channel].identity = b"relay"
            self.gonb[channel].connect(address(inner, channel))
        self.gonb["iopub"].subscribe(b"")
        self.waiting: deque[Cell] = deque()
        self.running: Cell | None = None
        self.quiet_at = self.remind_at = 0.0

    def socket(self, kind: int) -> "zmq.Socket[bytes]":
        socket: zmq.Socket[bytes] = self.context.socket(kind)
        socket.hwm, socket.reconnect_ivl = 0, 10
        return socket

    def serve(self, process: "subprocess.Popen[bytes]") -> None:
        channels = {s: name for side in (self.jupyter, self.gonb) for name, s in side.items()}
        poller = zmq.Poller()
        for socket in channels:
            poller.register(socket, zmq.POLLIN)
        while (ready := poller.poll(TICK_MS)) or process.poll() is None:
            for socket, _ in ready:
                self.relay(channels[socket], socket)
                self.advance()
            self.advance()
        self.context.destroy(linger=200)

    def relay(self, channel: str, source: "zmq.Socket[bytes]") -> None:
        inwards = source is self.jupyter[channel]
        target = (self.gonb if inwards else self.jupyter)[channel]
        frames = source.recv_multipart()
        if channel == "hb":
            target.send_multipart(frames)
            return
        try:
            route, parts = self.session.feed_identities(frames)
            message = self.session.deserialize(parts)
        except (ValueError, TypeError) as error:
            print(f"kernel: dropped a message: {error}", file=sys.stderr)
            return
        if self.admit(message, route) if inwards else self.release(message):
            self.session.send(target, message, ident=route)

    def admit(self, message: Message, route: list[bytes]) -> bool:
        """Returns whether a message from Jupyter goes to GoNB at once."""
        if message["msg_type"] == "execute_request":
            self.waiting.append(Cell(message, route))
            self.quiet_at = time.monotonic() + QUIET_S
            return False
        if message["msg_type"] in ("interrupt_request", "shutdown_request"):
            self.stop()
        return True

    def release(self, message: Message) -> bool:
        """Rewords a message from GoNB, and returns whether it goes to Jupyter."""
        cell, parent, content = self.running, message["parent_header"], message["content"]
        if parent.get("session") == self.session.session:
            return False
        if cell is None or parent.get("msg_id") != cell.request["msg_id"]:
            return True
        match message["msg_type"]:
            case "stream" if content["name"] == "stderr":
                if DEATH.fullmatch(content["text"]):  # an error follows, but not for a shell
                    code = cell.request["content"]["code"]
                    return not cell.stopped and bool(SHELL_COMMAND.search(code))
                text = RUNNING_AT.sub(r"cell [\1], line \2", content["text"])
                content["text"] = CHECKED_AT.sub("", text)  # the report has them
                cell.stderr = (cell.stderr + content["text"])[-4000:]
                return bool(content["text"])
            case "display_data" if ".gonb-err-location {" in content["data"].get("text/html", ""):
                cell.causes += causes_in(content["data"]["text/html"])
                return False
            case "error":
                died = DEATH.fullmatch(content["evalue"])
                content |= cell.reworded(content)
                return not (cell.stopped and died)
            case "execute_reply" if content["status"] == "ok" and not cell.stopped:
                self.running = None
            case "execute_reply":
                cell.failure = content
                self.quiet_at = time.monotonic() + QUIET_S
                return False
            case "status" if content["execution_state"] == "idle":  # report says so, if need be
                return cell.failure is None and not cell.stopped
        return True

    def stop(self) -> None:
        if self.running:
            self.running.stopped = True

    def advance(self) -> None:
        if cell := self.running:
            if cell.failure and time.monotonic() >= self.quiet_at:
                self.running = None
                self.report(cell, cell.failure)
            elif cell.stopped and not cell.failure and time.monotonic() >= self.remind_at:
                # GoNB misses a stop while it compiles. It passes on only one to a program.
                self.session.send(self.gonb["control"], "interrupt_request", {})
                self.remind_at = time.monotonic() + TICK_MS / 1000
        if self.waiting and not self.running:
            self.running = self.waiting.popleft()
            self.session.send(self.gonb["shell"], self.running.request, ident=self.running.route)

    def report(self, cell: Cell, reply: Message) -> None:
        """Ends a cell that has failed or was stopped, and those behind it."""
        if cell.stopped:
            shown = {"text/plain": "Stopped.", "text/html": STOPPED}
            self.publish(cell, "display_data", {"data": shown, "metadata": {}})
            reply |= {"status": "error", "ename": "Stopped", "evalue": "", "traceback": []}
        else:
            whole = cell.stderr + cell.reworded(reply)["evalue"]  # for those who show no outputs
            reply |= {"evalue": whole, "traceback": [whole]}
        self.finish(cell, reply)
        while self.waiting and (cell.stopped or cell.request["content"].get("stop_on_error", True)):
            aborted = self.waiting.popleft()
            self.publish(aborted, "status", {"execution_state": "busy"})
            self.finish(aborted, {"status": "aborted"})

    def finish(self, cell: Cell, reply: Message) -> None:
        self.session.send(self.jupyter["shell"], "execute_reply", reply, cell.request, cell.route)
        self.publish(cell, "status", {"execution_state": "idle"})

    def publish(self, cell: Cell, kind: str, content: Message) -> None:
        self.session.send(self.jupyter["iopub"], kind, content, cell.request)


def causes_in(report: str) -> list[str]:
    """Turns GoNB's report of errors into text, which nbconvert prints too."""
    causes = []
    for entry in report.split(REPORT_ENTRY)[1:]:
        if place := REPORTED_AT.match(entry):
            cell, line, cause, source = place.groups()
            cause = re.sub(r"^ \+0x.*", "", cause)  # in the trace of a panic
            causes.append(
                f"cell [{cell}], line {line}: {cause}\n    {html.unescape(source).strip()}"
            )
        else:
            cause = re.sub(r"</?span[^>]*>", "", re.split("</?div", entry)[0]).strip()
            if cause and not cause.startswith("# gonb_") and not DEATH.fullmatch(cause):
                causes.append(cause)
    return causes


def address(connection: dict[str, Any], channel: str) -> str:
    separator = ":" if connection["transport"] == "tcp" else "-"
    return (
        f"{connection['transport']}://{connection['ip']}{separator}{connection[channel + '_port']}"
    )


def go_flags(usual: str) -> str:
    """Returns GOFLAGS for cells, which are built in a workspace and must find their source."""
    unfit = re.compile(r"(?<!\S)--?(mod|modfile|trimpath|toolexec)(=\S*)?(?!\S)")
    # Every cell is linked anew, which is much quicker without tables for a debugger.
    # coolx-toolexec lets the cache see the variables that a cell's functions read.
    return f"-ldflags=-s -toolexec=coolx-toolexec {unfit.sub('', usual)}".strip()


def main() -> int:
    connection = Path(sys.argv[1])
    # With --raw_error GoNB would not say where a cell has panicked. Its errors become text here.
    arguments = [argument for argument in sys.argv[2:] if argument != "--raw_error"]
    outer = json.loads(connection.read_text())
    usual = subprocess.check_output(["go", "env", "GOFLAGS"], cwd=ROOT, text=True)
    with (
        tempfile.TemporaryDirectory(prefix="coolx_") as tools,
        # The path of a socket must be short.
        tempfile.TemporaryDirectory(dir="/tmp" if len(tools) > 80 else tools) as sockets,
    ):
        # Go's build cache cannot tell versions of a -toolexec apart, unless they share no package
        # at all. But no two kernels share a cell, so it is enough that each keeps to one version.
        shutil.copy(TOOLS / "coolx-toolexec", tools)
        path = os.pathsep.join([tools, os.environ["PATH"]])
        inner = outer | {"transport": "ipc", "ip": f"{sockets}/s"}
        inner_file = Path(sockets, connection.name)  # GoNB reads the kernel's id from the name
        inner_file.write_text(json.dumps(inner))

        relay = Relay(outer, inner)
        command = [str(TOOLS / "gonb"), "--kernel", str(inner_file), f"--go_work={ROOT}"]
        environment = os.environ | {"PATH": path, "GOFLAGS": go_flags(usual)}
        with subprocess.Popen([*command, *arguments], env=environment) as gonb:
            signal.signal(signal.SIGINT, lambda *_: relay.stop())
            signal.signal(signal.SIGTERM, lambda *_: gonb.terminate())
            try:
                relay.serve(gonb)
            finally:
                gonb.terminate()
        return gonb.returncode


if __name__ == "__main__":
    sys.exit(main())
