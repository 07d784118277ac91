"""What the load tools share: a daemon under test, test signals, and GNU Radio's wire format."""

import argparse
import json
import socket
import struct
import subprocess
import time
import urllib.request
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import zmq

Samples = npt.NDArray[np.complex64]

MEGABYTE = 1e6
MEMORY_LIMIT_MB = 200
SAMPLE_KEY = b"\x02\x00\x06sample"


def add_radio_argument(parser: argparse.ArgumentParser) -> None:
    built = Path(__file__).resolve().parents[2] / "hosting/Radio.Host/bin/Release/net10.0/radio"
    parser.add_argument("--radio", default=str(built), help="the executable; default: the Release build of this checkout")


def free_address() -> str:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


def open_socket(kind: int, queue: int) -> "zmq.Socket[bytes]":
    end: "zmq.Socket[bytes]" = zmq.Context.instance().socket(kind)
    end.set_hwm(queue)
    end.setsockopt(zmq.LINGER, 0)
    return end


class Daemon:
    """A running `radio daemon`. Its log goes to NAME.log in the folder."""

    def __init__(self, radio: str, folder: Path, name: str, arguments: list[str]) -> None:
        log = folder / f"{name}.log"
        with log.open("w") as errors:
            command = [radio, "daemon", "--json", "--http", "127.0.0.1:0", *arguments]
            self.process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=errors)
        assert self.process.stdout is not None
        ready = self.process.stdout.readline()
        if not ready:
            raise SystemExit(f"The daemon did not start: {log.read_text()}")
        self.url: str = json.loads(ready)["http"]

    def __enter__(self) -> "Daemon":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

    def fetch(self, path: str) -> bytes:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(self.url + path, timeout=60) as answer:
            return bytes(answer.read())

    def status(self) -> Any:
        return json.loads(self.fetch("api/status"))

    def peak_memory_mb(self) -> float:
        lines = Path(f"/proc/{self.process.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) * 1024 / MEGABYTE

    def stop(self) -> tuple[int, float]:
        """Sends SIGTERM, and returns the exit code and the seconds it took."""
        start = time.monotonic()
        self.process.terminate()
        return self.process.wait(60), time.monotonic() - start


def make_payloads(count: int, psdu_bytes: int) -> list[bytes]:
    random = np.random.default_rng(1)
    return [random.bytes(psdu_bytes - 4) for _ in range(count)]


def make_slots(radio: str, folder: Path, mode: str, payloads: list[bytes], gap: int, duty: float, snr_db: float) -> Samples:
    """One row for each payload: its frame in the middle of the silence that `gap` or `duty` asks for, with noise."""
    psdus, encoded = folder / "psdus.hex", folder / "frames.cf32"
    psdus.write_text("".join((payload + struct.pack("<I", zlib.crc32(payload))).hex() + "\n" for payload in payloads))
    subprocess.run([radio, "encode", "--mode", mode, "--psdu", psdus, "--out", encoded, "--gap", "0"], check=True, capture_output=True)
    frames = np.fromfile(encoded, np.complex64).reshape(len(payloads), -1)
    silence = max(gap, round(frames.shape[1] * (1 / duty - 1)))
    slots = np.pad(frames, ((0, 0), (silence // 2, silence - silence // 2)))
    sigma = np.sqrt(np.mean(np.abs(frames) ** 2) / 10 ** (snr_db / 10) / 2)
    noise = np.random.default_rng(2).normal(0, sigma, (*slots.shape, 2))
    noisy: Samples = (slots + noise[..., 0] + 1j * noise[..., 1]).astype(np.complex64)
    return noisy


def pdu(payload: bytes, mode: str = "") -> bytes:
    def symbol(text: str) -> bytes:
        return struct.pack(">BH", 2, len(text)) + text.encode()

    metadata = b"\x09\x07" + symbol("mode") + symbol(mode) if mode else b""
    return b"\x07" + metadata + b"\x06" + struct.pack(">BBIBB", 10, 0, len(payload), 1, 0) + payload


def sample_of(message: bytes) -> int:
    """The "sample" in a received PDU's metadata, which is an int32 or an int64."""
    at = message.index(SAMPLE_KEY) + len(SAMPLE_KEY)
    return int(struct.unpack_from(">i" if message[at] == 3 else ">q", message, at + 1)[0])


def memory_growth_mb(readings: list[float]) -> float:
    """The last quarter's median over the second's. The first quarter is left out, as pools are still filling."""
    quarter = max(len(readings) // 4, 1)
    return float(np.median(readings[-quarter:]) - np.median(readings[quarter:2 * quarter] or readings))


def report(figures: dict[str, Any], checks: dict[str, bool]) -> int:
    """Prints one JSON object, and returns the exit code."""
    failed = [name for name, passed in checks.items() if not passed]
    print(json.dumps({**figures, "failed": failed}, indent=2))
    return 1 if failed else 0
