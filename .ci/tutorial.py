"""Follows docs/tutorial.md in the checkout, as a reader with two terminals would.

Every `sh` block runs as it stands. One that starts with "# Second terminal" runs there until it is ready, and gets Ctrl-C at the
next step. A `text` block must be in the output of the block before it, and a `python` block in one of the samples.
The radios are the real drivers over their stand-ins, and apt only simulates, since .ci/run has installed the rest.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
import time
from contextlib import suppress
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PARTS = re.compile(r"^## (?P<step>[^\n]*)$|^```(?P<language>\w*)\n(?P<block>.*?)^```$", re.M | re.S)
NUMBER = re.compile(r"(-?\d+\.\d+)")
PATIENCE_SECONDS = 900

# Radios have noise of their own, and processors round differently.
TOLERANCE = 0.25

# SoapySDR finds the stand-ins' modules under its root, as if they were installed, so that the page may set the plugin path.
PRELUDE = """
set -eo pipefail
trap : INT
sudo() { [[ $* == "apt update" ]] || { [[ $1 == apt ]] && apt-get --simulate "${@:2}"; }; }
export PATH=/usr/bin:$PATH PIP_NO_INDEX=1 STAND_IN_HACKRF=medium=$SCRATCH/air,ppm=20 STAND_IN_BLADERF=medium=$SCRATCH/air
source "$SCRATCH/stand-ins"
export SOAPY_SDR_ROOT=$SCRATCH
mkdir -p "$SCRATCH/lib/$MULTIARCH/SoapySDR"
ln -sfn "$SOAPY_SDR_PLUGIN_PATH" "$SCRATCH/lib/$MULTIARCH/SoapySDR/modules0.8"
unset SOAPY_SDR_PLUGIN_PATH
"""


class Terminal:
    """A shell that keeps its variables from block to block, and ends at the first command that fails."""

    FINISHED = "The block has finished."

    def __init__(self, scratch: Path, name: str) -> None:
        self.script, self.log = scratch / f"{name}.sh", scratch / f"{name}.log"
        environment = {**os.environ, "SCRATCH": str(scratch), "MULTIARCH": sysconfig.get_config_var("MULTIARCH")}
        self.shell = subprocess.Popen(["bash"], stdin=subprocess.PIPE, cwd=CHECKOUT, env=environment, start_new_session=True)
        self.run(PRELUDE)

    def run(self, block: str, until: str = FINISHED) -> str:
        self.script.write_text(f"{block}\necho {self.FINISHED}\n")
        self.log.write_text("")
        assert self.shell.stdin
        os.write(self.shell.stdin.fileno(), f"source '{self.script}' </dev/null >'{self.log}' 2>&1\n".encode())
        return self.wait_for(until)

    def wait_for(self, text: str) -> str:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while text not in (output := self.log.read_text(errors="replace")):
            if self.shell.poll() is not None or time.monotonic() > deadline:
                sys.exit(f"{self.log.read_text(errors='replace')}\nThis block failed or hung:\n{self.script.read_text()}")
            time.sleep(0.1)
        return output

    def interrupt(self) -> None:
        if self.FINISHED not in self.log.read_text(errors="replace"):
            os.killpg(self.shell.pid, signal.SIGINT)
            self.wait_for(self.FINISHED)

    def close(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.shell.pid, signal.SIGKILL)
        self.shell.wait()


def matches(quoted: str, printed: str) -> bool:
    """The same words, and nearly the same decimal numbers. A quoted line may stop early, with three dots."""
    parts = NUMBER.split(" ".join(quoted.removesuffix("...").split()))
    pattern = NUMBER.pattern.join(map(re.escape, parts[::2])) + (".*" if quoted.endswith("...") else "")
    found = re.fullmatch(pattern, " ".join(printed.split()))
    return found is not None and all(abs(float(a) - float(b)) <= TOLERANCE for a, b in zip(parts[1::2], found.groups()))


def follow(page: str, first: Terminal, second: Terminal) -> None:
    samples = [path.read_text() for path in CHECKOUT.glob("samples/python/*.py")]
    output, start = "", time.monotonic()
    for part in PARTS.finditer(page):
        step, language, block = part.group("step", "language", "block")
        if step:
            second.interrupt()
            print(f"{time.monotonic() - start:4.0f} s  {step}", flush=True)
        elif language == "sh":
            output = second.run(block, until="Ready") if block.startswith("# Second terminal") else first.run(block)
        elif language == "text":
            for quoted in block.splitlines():
                if not any(matches(quoted, printed) for printed in output.splitlines()):
                    sys.exit(f"{output}\nThe tutorial quotes a line that is not in this output:\n{quoted}")
        elif language != "python" or not any(block in sample for sample in samples):
            sys.exit(f"This block is neither a command, nor output, nor part of a sample:\n{block}")
    second.interrupt()


def main() -> None:
    # A job in the background ignores Ctrl-C, and so would the daemon that it starts.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    page = (CHECKOUT / "docs/tutorial.md").read_text()
    folders = [CHECKOUT / name for name in re.findall(r"--out (results/\w+)", page)]
    if taken := [str(folder) for folder in folders if folder.exists()]:
        sys.exit(f"The tutorial writes to {', '.join(taken)}. Move what is there first.")

    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "stand-ins").write_bytes(subprocess.check_output([CHECKOUT / "tools/stand-ins/setup.sh"]))
        terminals = [Terminal(Path(scratch), name) for name in ("first", "second")]
        try:
            follow(page, *terminals)
        finally:
            for terminal in terminals:
                terminal.close()
            for folder in folders:
                shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main()
