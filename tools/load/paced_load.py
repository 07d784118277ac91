#!/usr/bin/python3
"""Feeds a daemon frames over ZeroMQ at the sample rate, and measures drops, latency, CPU and memory.

Latency runs from the sending of the message that holds a frame's last sample to the reading of its PDU here,
which is done once for each message sent.
"""

import argparse
import contextlib
import gc
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

import numpy as np
import zmq

import harness

PAYLOADS = 64
LONGEST_LAG_S = 0.25
MOST_GROWTH_MB = 5
FIRST_SECONDS = 10


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    harness.add_radio_argument(parser)
    parser.add_argument("--mode", default="pas,layout=ht40")
    parser.add_argument("--sample-rate", type=float, default=40e6)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--load", type=float, default=1, help="the share of the time that holds frames; at 1 they are 400 samples apart")
    parser.add_argument("--message", type=int, default=16384, help="samples in a ZeroMQ message")
    parser.add_argument("--latency-ms", type=float, help="fail unless 99%% of the frames arrive within this")
    parser.add_argument("--watch", action="store_true", help="ask for the dashboard's data as an open page does")
    return parser.parse_args()


def exchange(samples: "zmq.Socket[bytes]", packets: "zmq.Socket[bytes]", stream: harness.Samples, payloads: list[bytes],
             options: argparse.Namespace) -> tuple[list[float], list[tuple[float, int]], int]:
    """Returns when each message was sent, when each frame arrived and its slot, and how many frames were wrong."""
    size, slot_length = options.message, len(stream) // len(payloads)
    looped = memoryview(np.resize(stream, len(stream) + size).tobytes())
    messages = int(options.seconds * options.sample_rate / size)
    sent_at: list[float] = []
    arrivals: list[tuple[float, int]] = []
    wrong = 0

    # One thread, which looks for packets between messages: two would wait on each other for the interpreter.
    def receive() -> None:
        nonlocal wrong
        with contextlib.suppress(zmq.Again):
            while True:
                message = packets.recv(zmq.NOBLOCK)
                now, slot = time.monotonic(), harness.sample_of(message) // slot_length
                arrivals.append((now, slot))
                wrong += not message.endswith(payloads[slot % len(payloads)])

    gc.disable()
    start = time.monotonic()
    for index in range(messages):
        if (early := start + index * size / options.sample_rate - time.monotonic()) > 0:
            time.sleep(early)
        receive()
        first = index * size % len(stream)
        sent_at.append(time.monotonic())
        samples.send(looped[8 * first:8 * (first + size)])
    while packets.poll(3000):
        receive()
    return sent_at, arrivals, wrong


def observe(daemon: harness.Daemon, watch: bool, done: threading.Event, statuses: list[Any]) -> None:
    while not done.wait(0.33 if watch else 1):
        statuses.append(daemon.status())
        if watch:
            daemon.fetch("api/live")


def main() -> int:
    options = parse_arguments()
    iq_address, packet_address = harness.free_address(), harness.free_address()
    samples, packets = harness.open_socket(zmq.PUSH, 64), harness.open_socket(zmq.PULL, 100_000)
    samples.bind(iq_address)
    packets.bind(packet_address)
    payloads = harness.make_payloads(PAYLOADS, 1500)
    arguments = ["--mode", options.mode, "--sample-rate", str(options.sample_rate), "--iq-in", iq_address, "--packets-out", f"{packet_address}?bind=false"]
    with tempfile.TemporaryDirectory() as folder:
        slots = harness.make_slots(options.radio, Path(folder), options.mode, payloads, 400, options.load, snr_db=30)
        frame_length = (Path(folder) / "frames.cf32").stat().st_size // 8 // PAYLOADS
        with harness.Daemon(options.radio, Path(folder), "daemon", arguments) as daemon:
            statuses, done = [daemon.status()], threading.Event()
            samples.poll(10_000, zmq.POLLOUT)
            observer = threading.Thread(target=observe, args=(daemon, options.watch, done, statuses), daemon=True)
            observer.start()
            sent_at, arrivals, wrong = exchange(samples, packets, slots.ravel(), payloads, options)
            done.set()
            observer.join()
            first, settled, last, peak_mb = statuses[0], statuses[len(statuses) // 4], daemon.status(), daemon.peak_memory_mb()

    slot_length = slots.shape[1]
    frame_end = (slot_length - frame_length) // 2 + frame_length
    expected = (len(sent_at) * options.message - frame_end) // slot_length + 1
    order = [slot for _, slot in arrivals if slot < expected]
    latency_ms = [1e3 * (at - sent_at[(slot * slot_length + frame_end - 1) // options.message]) for at, slot in arrivals if slot < expected] or [np.inf]
    lag_s = max(at - sent_at[0] - index * options.message / options.sample_rate for index, at in enumerate(sent_at))
    figures = {
        "mode": options.mode,
        "million_samples_a_second": round((len(sent_at) - 1) * options.message / (sent_at[-1] - sent_at[0]) / 1e6, 2),
        "sender_longest_lag_ms": round(1e3 * lag_s, 1),
        "frames_sent": expected,
        "frames_delivered": len(order),
        "dropped_samples": last["receiver"]["dropped_samples"],
        "latency_ms": {name: round(float(np.percentile(latency_ms, share)), 2) for name, share in [("median", 50), ("p99", 99), ("most", 100)]},
        "longest_latency_ms_of_first_seconds": [round(float(part.max())) for part in np.array_split(latency_ms, min(int(options.seconds), len(latency_ms)) or 1)][:FIRST_SECONDS],
        "daemon_cores": round((last["process"]["cpu_s"] - first["process"]["cpu_s"]) / (sent_at[-1] - sent_at[0]), 2),
        "peak_memory_mb": round(peak_mb),
        "memory_growth_mb": round(harness.memory_growth_mb([status["process"]["memory_bytes"] / harness.MEGABYTE for status in statuses]), 1),
        "full_collections_after_first_quarter": last["process"]["full_collections"] - settled["process"]["full_collections"],
    }
    return harness.report(figures, {
        "the sender kept its pace": lag_s < LONGEST_LAG_S,
        "nothing was dropped": figures["dropped_samples"] == 0,
        "every frame arrived, right and in order": order == list(range(expected)) and wrong == 0,
        "latency": options.latency_ms is None or figures["latency_ms"]["p99"] <= options.latency_ms,
        "memory is small and flat": peak_mb < harness.MEMORY_LIMIT_MB and figures["memory_growth_mb"] < MOST_GROWTH_MB,
        "no full collection": figures["full_collections_after_first_quarter"] == 0,
    })


if __name__ == "__main__":
    sys.exit(main())
