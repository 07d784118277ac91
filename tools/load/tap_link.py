"""Two hosts, as network namespaces with no way out, whose only link is two daemons on the virtual radio."""

import json
import os
import subprocess
from contextlib import ExitStack
from pathlib import Path
from typing import Any

CLIENT = "import sys, urllib.request as u; print(u.build_opener(u.ProxyHandler({})).open(" \
    "u.Request(sys.argv[1], sys.argv[3].encode() or None, method=sys.argv[2]), timeout=60).read().decode())"
QUEUE_PACKETS = 200
PATIENCE_S = 5


class Host:
    """A namespace with the address 198.51.100.NUMBER on the daemon's TAP. Leaving the stack removes everything."""

    def __init__(self, stack: ExitStack, number: int, folder: Path) -> None:
        self.stack, self.number, self.folder = stack, number, folder
        self.name = f"radio-{os.getpid()}-{number}"
        self.address = f"198.51.100.{number}"
        self.url = ""
        subprocess.run(["ip", "netns", "add", self.name], check=True)
        stack.callback(lambda: subprocess.run(["ip", "netns", "delete", self.name], check=False))
        self.run("ip", "link", "set", "lo", "up")
        self.run("ip", "tuntap", "add", "radio0", "mode", "tap")
        self.run("ip", "address", "add", f"{self.address}/24", "dev", "radio0")
        self.run("ip", "link", "set", "radio0", "address", mac_address(number), "txqueuelen", str(QUEUE_PACKETS), "up")

        # A lost ARP request would cost a fixed mode a whole second.
        other = 3 - number
        self.run("ip", "neighbour", "add", f"198.51.100.{other}", "lladdr", mac_address(other), "dev", "radio0")

    def run(self, *command: str) -> str:
        return subprocess.run(["ip", "netns", "exec", self.name, *command], check=True, stdout=subprocess.PIPE, text=True).stdout

    def start(self, *command: str, log: str) -> "subprocess.Popen[str]":
        with (self.folder / f"{log}-{self.number}.log").open("a") as errors:
            process = subprocess.Popen(
                ["ip", "netns", "exec", self.name, *command], cwd=self.folder, stdout=subprocess.PIPE, stderr=errors, text=True)
        self.stack.callback(process.wait)
        self.stack.callback(process.kill)
        return process

    def start_daemon(self, radio: str, arguments: list[str]) -> None:
        tap = ["--packets-in", "tap://radio0", "--packets-out", "tap://radio0"]
        self.daemon = self.start(radio, "daemon", "--json", "--http", "127.0.0.1:0", *tap, *arguments, log="daemon")

    def await_daemon(self) -> None:
        assert self.daemon.stdout is not None
        ready = self.daemon.stdout.readline()
        if not ready:
            raise SystemExit(f"The daemon did not start: {(self.folder / f'daemon-{self.number}.log').read_text()}")
        self.url = json.loads(ready)["http"]

    def ask(self, path: str, method: str = "GET", body: str = "") -> Any:
        """The daemon listens on the namespace's own loopback, so the request is made from inside."""
        return json.loads(self.run("/usr/bin/python3", "-S", "-c", CLIENT, self.url + path, method, body))

    def set_mode(self, mode: str) -> None:
        self.ask("api/settings", "PATCH", json.dumps({"mode": mode}))


def mac_address(number: int) -> str:
    return f"02:00:00:00:00:{number:02x}"


class Iperf:
    """TCP from one host to the other. The receiver's count of its first whole seconds is the result."""

    def __init__(self, sender: Host, receiver: Host, congestion: str) -> None:
        self.sender, self.receiver, self.congestion = sender, receiver, congestion
        self.port = 5200

    def megabits_per_second(self, seconds: int) -> float:
        """0 if the link is too poor to set the test up."""
        self.port += 1
        common = ["iperf3", "--port", str(self.port), "--forceflush", "--format", "k"]
        server = self.receiver.start("timeout", str(seconds + PATIENCE_S), *common, "--server", "--bind", self.receiver.address, log="iperf")
        assert server.stdout is not None
        next(line for line in server.stdout if "listening" in line)
        client = self.sender.start(
            *common, "--client", self.receiver.address, "--time", str(seconds + PATIENCE_S), "--congestion", self.congestion,
            "--length", "8K", log="iperf")
        rates: list[float] = []
        for line in server.stdout:
            words = line.split()
            rates += [float(words[-2]) / 1e3] if words[-1:] == ["Kbits/sec"] else []
            if len(rates) == seconds:
                break

        # Both are cut short, since the closing exchange can take a poor link many seconds.
        for process in (server, client):
            process.terminate()
        return sum(rates) / seconds
