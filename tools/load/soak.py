#!/usr/bin/python3
"""Runs two daemons at 20 MS/s, one on ZeroMQ and one on the virtual radio, breaks their peers, and accounts for every frame."""

import argparse
import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Union

import zmq

import harness
from soak_radio import RadioLeg
from soak_zeromq import ZeroMqLeg

Leg = Union[ZeroMqLeg, RadioLeg]

OUTAGE_S = 3
READING_INTERVAL_S = 2
LONGEST_DRAIN_S = 300
MOST_GROWTH_MB = 5


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    harness.add_radio_argument(parser)
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--break-every", type=float, default=60, help="seconds between outages of each peer")
    parser.add_argument("--load", type=float, default=0.5, help="the share of the ZeroMQ stream that holds frames")
    parser.add_argument("--keep", type=Path, help="a new folder for the daemons' logs")
    return parser.parse_args()


def use_virtual_radio(folder: Path) -> None:
    """Builds the module, and keeps SoapySDR from loading any other."""
    source, built = Path(__file__).resolve().parents[1] / "virtual-radio", folder / "module"
    subprocess.run(["cmake", "-S", source, "-B", built], check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["cmake", "--build", built], check=True, stdout=subprocess.DEVNULL)
    os.environ.update(SOAPY_SDR_PLUGIN_PATH=str(built), SOAPY_SDR_ROOT=str(folder / "no-modules"))


def collect(legs: dict[str, Leg], seconds: float) -> int:
    """Takes the packets that arrive in this time, and returns how many there were."""
    count, end = 0, time.monotonic() + seconds
    while time.monotonic() < end:
        time.sleep(0.02)
        for leg in legs.values():
            with contextlib.suppress(zmq.Again):
                while True:
                    leg.take(leg.packets.recv(zmq.NOBLOCK))
                    count += 1
            if isinstance(leg, RadioLeg):
                leg.offer()
    return count


def soak(legs: dict[str, Leg], seconds: float, break_every: float) -> dict[str, list[Any]]:
    """Returns each daemon's status through the run."""
    readings: dict[str, list[Any]] = {name: [] for name in legs}
    for leg in legs.values():
        leg.start()
    start = time.monotonic()
    next_break, turn = start + break_every / 2, 0
    while (now := time.monotonic()) < start + seconds:
        # The last outage leaves time to show that the daemon recovers.
        if next_break <= now < start + seconds - 4 * OUTAGE_S:
            leg = list(legs.values())[turn % len(legs)]
            leg.break_off()
            collect(legs, OUTAGE_S)
            leg.restore()
            next_break, turn = next_break + break_every / 2, turn + 1
        collect(legs, READING_INTERVAL_S)
        for name, leg in legs.items():
            readings[name].append(leg.daemon.status())

    deadline = time.monotonic() + LONGEST_DRAIN_S
    while time.monotonic() < deadline:
        done = all(leg.is_done(leg.daemon.status()) for leg in legs.values())
        if collect(legs, READING_INTERVAL_S) == 0 and done:
            break
    return readings


def account(leg: Leg, readings: list[Any]) -> tuple[dict[str, Any], dict[str, bool]]:
    last, peak_mb = leg.daemon.status(), leg.daemon.peak_memory_mb()
    exit_code, stop_s = leg.daemon.stop()
    growth_mb = harness.memory_growth_mb([status["process"]["memory_bytes"] / harness.MEGABYTE for status in readings])
    figures, checks = leg.account(last)
    figures.update(
        million_samples_a_second=round(readings[-1]["receiver"]["samples"] / readings[-1]["uptime_s"] / 1e6, 1),
        cores=round(last["process"]["cpu_s"] / last["uptime_s"], 2),
        peak_memory_mb=round(peak_mb),
        memory_growth_mb=round(growth_mb, 1),
        full_collections_after_first_quarter=last["process"]["full_collections"] - readings[len(readings) // 4]["process"]["full_collections"],
        seconds_to_stop=round(stop_s, 2))
    return figures, {**checks, "memory is small and flat": peak_mb < harness.MEMORY_LIMIT_MB and growth_mb < MOST_GROWTH_MB, "it stops cleanly": exit_code == 0}


def main() -> int:
    options = parse_arguments()
    seconds = 60 * options.minutes
    with contextlib.ExitStack() as cleanup:
        if options.keep:
            options.keep.mkdir()
        folder = (options.keep or Path(cleanup.enter_context(tempfile.TemporaryDirectory()))).resolve()
        use_virtual_radio(folder)
        stream = ZeroMqLeg(options.radio, folder, seconds, options.load)
        cleanup.enter_context(stream.daemon)
        cleanup.callback(stream.break_off)
        radio = RadioLeg(options.radio, folder, seconds)
        cleanup.enter_context(radio.daemon)
        legs: dict[str, Leg] = {"zeromq": stream, "radio": radio}
        readings = soak(legs, seconds, options.break_every)
        accounts = {name: account(leg, readings[name]) for name, leg in legs.items()}

    return harness.report(
        {"minutes": options.minutes, **{name: figures for name, (figures, _) in accounts.items()}},
        {f"{name}: {check}": passed for name, (_, checks) in accounts.items() for check, passed in checks.items()})


if __name__ == "__main__":
    sys.exit(main())
