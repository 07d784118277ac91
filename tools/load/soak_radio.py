"""The soak's radio leg: numbered packets go out through the virtual radio and come back, while it is unplugged and garbage arrives."""

import struct
import time
from pathlib import Path
from typing import Any

import numpy as np
import zmq

import harness

PACKETS_A_SECOND = 200
GARBAGE_EVERY = 101
FILLER = harness.make_payloads(1, 1000)[0]


class RadioLeg:
    def __init__(self, radio: str, folder: Path, seconds: float) -> None:
        self.total = int(seconds * PACKETS_A_SECOND)
        self.plug = folder / "unplugged"
        self.delivered = np.zeros(self.total, bool)
        self.offered = self.garbage = self.wrong = self.unpluggings = 0
        self.last_number = -1
        self.started = 0.0
        self.random = np.random.default_rng(3)
        to_daemon, from_daemon = harness.free_address(), harness.free_address()
        self.output, self.packets = harness.open_socket(zmq.PUSH, 0), harness.open_socket(zmq.PULL, 1_000_000)
        self.output.bind(to_daemon)
        self.packets.bind(from_daemon)
        self.daemon = harness.Daemon(radio, folder, "radio", [
            "--device", f"driver=virtual,medium={folder / 'medium'},unplug={self.plug},idle=1", "--frequency", "2.412G", "--transmit",
            "--packets-in", to_daemon, "--packets-out", f"{from_daemon}?bind=false"])

    def start(self) -> None:
        self.started = time.monotonic()

    def break_off(self) -> None:
        self.plug.touch()

    def restore(self) -> None:
        self.plug.unlink()
        self.unpluggings += 1

    def offer(self) -> None:
        while self.offered < min(self.total, (time.monotonic() - self.started) * PACKETS_A_SECOND):
            if self.offered % GARBAGE_EVERY == 0:
                # The first is no PDU. The others are PDUs that cannot be sent.
                for message in [b"\xff" + self.random.bytes(200), harness.pdu(b"x", "no-such-mode"), harness.pdu(bytes(5000))]:
                    self.output.send(message)
                self.garbage += 1
            self.output.send(harness.pdu(FILLER + struct.pack(">I", self.offered), "legacy-24" if self.offered % 2 else ""))
            self.offered += 1

    def take(self, message: bytes) -> None:
        (number,) = struct.unpack(">I", message[-4:])
        if self.last_number < number < self.offered and message[:-4].endswith(FILLER):
            self.delivered[number], self.last_number = True, number
        else:
            self.wrong += 1

    def is_done(self, status: Any) -> bool:
        return self.transmitted(status) >= self.total

    @staticmethod
    def transmitted(status: Any) -> int:
        return sum(mode["frames"] for mode in status["transmitter"]["modes"])

    def account(self, status: Any) -> tuple[dict[str, Any], dict[str, bool]]:
        receiver, transmitter = status["receiver"], status["transmitter"]

        # Frames sent into a break in the receive stream are lost in a row, and the daemon counts the break.
        runs = int(np.sum(np.diff(self.delivered.astype(int), prepend=1) < 0))
        breaks = receiver["gaps"] + receiver["dropped_blocks"] + receiver["bad_fcs"] + status["outputs"]["dropped_packets"]
        figures = {
            "unpluggings": self.unpluggings,
            "reconnections": status["radio"]["reconnections"],
            "garbage_messages": 3 * self.garbage,
            "frames_transmitted": self.transmitted(status),
            "frames_delivered": int(self.delivered.sum()),
            "runs_of_missing_frames": runs,
            "breaks_counted": breaks,
            **{name: receiver[name] for name in ["samples", "lost_samples", "dropped_samples", "dropped_blocks", "gaps", "bad_fcs"]},
        }
        return figures, {
            "every good packet is transmitted": self.transmitted(status) == self.total,
            "all garbage is counted": (transmitter["rejected_messages"], transmitter["dropped_packets"]) == (self.garbage, 2 * self.garbage),
            "every run of missing frames has a counted break": runs <= breaks,
            "no frame is wrong, repeated or out of order": self.wrong == 0,
            "the radio came back": status["radio"]["connected"] and (status["radio"]["reconnections"] > 0 or self.unpluggings == 0),
            "frames arrive to the end": bool(self.delivered[-self.total // 10:].any()),
        }
