"""The soak's ZeroMQ leg: a peer process streams tagged samples, sends garbage, and is killed and started again.

The stream is a function of the clock, as a radio's is, so what a dead or late peer does not send shows in the item index.
"""

import multiprocessing
import struct
import time
from pathlib import Path
from typing import Any

import numpy as np
import zmq

import harness

SAMPLE_RATE = 20e6
PAYLOADS = 64
SLOTS_IN_MESSAGE = 4
GARBAGE_EVERY = 997
LONGEST_LAG_S = 1.0


def is_garbage(message: int) -> bool:
    return message % GARBAGE_EVERY == GARBAGE_EVERY - 1


def tag_header(item: int, tags: int = 0) -> bytes:
    return struct.pack("<HBQQ", 0x5FF0, 1, item, tags)


def garbage(message: int, length: int) -> list[bytes]:
    """Messages that are no samples at all, then the scheduled samples as random bits (NaN and infinity among them) or loud noise."""
    random, item = np.random.default_rng(message), message * length
    samples = random.bytes(8 * length) if message % 2 else random.normal(0, 100, 2 * length).astype(np.float32).tobytes()
    return [b"", random.bytes(1001), tag_header(item) + b"odd", tag_header(item, 2**40) + random.bytes(4096), tag_header(item) + samples]


def run_peer(address: str, slots: harness.Samples, start: float, messages: int, resume: bool) -> None:
    length = SLOTS_IN_MESSAGE * slots.shape[1]
    bodies = [rows.tobytes() for rows in slots.reshape(-1, length)]
    output = harness.open_socket(zmq.PUSH, 64)
    output.bind(address)
    message = 0
    while message < messages:
        late = time.monotonic() - start - message * length / SAMPLE_RATE
        if late < 0:
            time.sleep(-late)
        elif late > LONGEST_LAG_S and message > 0 or resume:
            message, resume = min(message + int(late * SAMPLE_RATE / length), messages - 1), False
        for part in garbage(message, length) if is_garbage(message) else [tag_header(message * length) + bodies[message % len(bodies)]]:
            output.send(part)
        message += 1

    # Closing now could lose the tail, so the peer stays until it is killed.
    time.sleep(3600)


class ZeroMqLeg:
    def __init__(self, radio: str, folder: Path, seconds: float, load: float) -> None:
        self.payloads = harness.make_payloads(PAYLOADS, 1500)
        self.slots = harness.make_slots(radio, folder, "pas", self.payloads, 400, load, snr_db=30)
        self.slot_length = self.slots.shape[1]
        self.messages = int(seconds * SAMPLE_RATE / self.slot_length / SLOTS_IN_MESSAGE)
        self.samples = self.messages * SLOTS_IN_MESSAGE * self.slot_length
        self.delivered = np.zeros(self.messages * SLOTS_IN_MESSAGE, bool)
        self.wrong = self.restarts = 0
        self.last_slot = -1
        self.address, packet_address = harness.free_address(), harness.free_address()
        self.packets = harness.open_socket(zmq.PULL, 1_000_000)
        self.packets.bind(packet_address)
        self.daemon = harness.Daemon(radio, folder, "zeromq", ["--iq-in", f"{self.address}?tags=true", "--packets-out", f"{packet_address}?bind=false"])
        self.peer: Any = None
        self.started = 0.0

    def start(self) -> None:
        self.started = time.monotonic() + 1
        self.restore(resume=False)

    def break_off(self) -> None:
        if self.peer is not None:
            self.peer.kill()
            self.peer.join()

    def restore(self, resume: bool = True) -> None:
        arguments = (self.address, self.slots, self.started, self.messages, resume)
        self.peer = multiprocessing.get_context("spawn").Process(target=run_peer, args=arguments, daemon=True)
        self.peer.start()
        self.restarts += resume

    def take(self, message: bytes) -> None:
        slot = harness.sample_of(message) // self.slot_length
        if self.last_slot < slot < len(self.delivered) and message.endswith(self.payloads[slot % PAYLOADS]):
            self.delivered[slot], self.last_slot = True, slot
        else:
            self.wrong += 1

    def is_done(self, status: Any) -> bool:
        return bool(status["receiver"]["samples"] + status["receiver"]["lost_samples"] >= self.samples)

    def account(self, status: Any) -> tuple[dict[str, Any], dict[str, bool]]:
        receiver, unread = status["receiver"], status["outputs"]["dropped_packets"]
        scheduled = ~np.repeat([is_garbage(message) for message in range(self.messages)], SLOTS_IN_MESSAGE)
        missing = int(np.sum(scheduled & ~self.delivered))

        # Frames lie whole inside messages. A block dropped under overload can cut one more at each end.
        counted = (receiver["lost_samples"] + receiver["dropped_samples"]) // self.slot_length + 2 * receiver["dropped_blocks"] + unread
        figures = {
            "peer_restarts": self.restarts,
            "garbage_messages": 5 * sum(map(is_garbage, range(self.messages))),
            "frames_scheduled": int(scheduled.sum()),
            "frames_delivered": int(self.delivered.sum()),
            "frames_missing": missing,
            "frames_the_counters_cover": counted,
            "samples_scheduled": self.samples,
            **{name: receiver[name] for name in ["samples", "lost_samples", "dropped_samples", "dropped_blocks", "gaps", "bad_fcs"]},
        }
        return figures, {
            "every sample is read or counted as lost": receiver["samples"] + receiver["lost_samples"] == self.samples,
            "every frame is delivered or counted as lost": missing <= counted,
            "no frame is wrong, repeated or out of order": self.wrong == 0,
            "the daemon's count of packets is ours": status["outputs"]["packets"] == int(self.delivered.sum()) + self.wrong,
            "frames arrive to the end": bool(self.delivered[-len(self.delivered) // 10:].any()),
        }
