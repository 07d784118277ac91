"""Runs `radio daemon` for as long as a flowgraph lives."""

import atexit
import ctypes
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO

# How long a ZeroMQ block waits on its socket, in milliseconds. The default of 100 delays each burst by that much.
POLL_MS = 10


def find_executable() -> str:
    """The program that the installer was told about, or else the one on the PATH."""
    note = Path(__file__).with_name("executable.txt")
    recorded = note.read_text(encoding="utf-8").strip() if note.exists() else ""
    found = shutil.which(recorded) or shutil.which("radio")
    if found is None:
        raise RuntimeError("The radio program was not found. Put it on the PATH, or run flowgraphs/install --radio PATH.")
    return found


def free_addresses() -> tuple[str, str]:
    """Two loopback addresses that nothing listens on."""
    with socket.socket() as first, socket.socket() as second:
        first.bind(("127.0.0.1", 0))
        second.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{first.getsockname()[1]}", f"tcp://127.0.0.1:{second.getsockname()[1]}"


def with_tags(address: str, tags: bool) -> str:
    return f"{address}?tags=true" if tags else address


def start(flags: list[str], more_flags: str) -> None:
    """Returns once the daemon is ready, or raises its error message. The daemon ends with this process."""
    extra = shlex.split(more_flags)
    defaults = {"--http": "off", "--overload": "wait", "--log-level": "warning"}
    given = {flag.split("=")[0] for flag in extra}
    unset = [word for flag, value in defaults.items() if flag not in given for word in (flag, value)]
    process = subprocess.Popen(
        [find_executable(), "daemon", "--json", *flags, *unset, *extra],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        errors="replace",
        preexec_fn=_end_with_parent if sys.platform == "linux" and threading.current_thread() is threading.main_thread() else None,
    )
    atexit.register(process.terminate)
    assert process.stdout is not None and process.stderr is not None

    log: list[str] = []
    relay = threading.Thread(target=_relay, args=(process.stderr, log), daemon=True)
    relay.start()
    if not process.stdout.readline():
        process.wait()
        relay.join()
        raise RuntimeError(f"radio daemon did not start: {log[0].strip() if log else f'exit code {process.returncode}'}")
    threading.Thread(target=_relay, args=(process.stdout, []), daemon=True).start()


def _relay(lines: IO[str], last: list[str]) -> None:
    for line in lines:
        last[:] = [line]
        sys.stderr.write(line)


def _end_with_parent() -> None:
    """Companion's stop button may kill the flowgraph outright, and a transmitter must not outlive it."""
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGTERM)
