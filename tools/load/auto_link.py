#!/usr/bin/python3
"""Compares --mode auto with the best fixed mode: iperf3 over TAP between two daemons, through the fading virtual radio.

Needs root, iperf3, and the virtual radio on SOAPY_SDR_PLUGIN_PATH. docs/auto.md describes the method.
"""

import argparse
import statistics
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from harness import add_radio_argument, report
from tap_link import Host, Iperf

BACK_OFF_DB = 15

# Data subcarriers a microsecond at 20 MS/s.
HT_SPEED, SHORT_GUARD_SPEED, HE_SPEED = 52 / 4, 52 / 3.6, 234 / 13.6

# Data bits on each subcarrier.
MCS_BITS = [0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 20 / 3, 7.5, 25 / 3]
SHAPED = [(16, "3/4", 2.5), (64, "2/3", 3), (64, "2/3", 3.5), (64, "3/4", 4), (64, "5/6", 4.5), (256, "3/4", 5), (256, "3/4", 5.5)]


def fixed_modes() -> dict[str, float]:
    """Each with its data rate in Mbit/s at 20 MS/s. The short guard interval, which auto lacks, is allowed."""
    modes = {f"he20-mcs{mcs},code=ldpc": HE_SPEED * bits for mcs, bits in enumerate(MCS_BITS)}
    for guard, speed in (("long", HT_SPEED), ("short", SHORT_GUARD_SPEED)):
        modes |= {f"ht20-mcs{mcs},code=ldpc,gi={guard}": speed * bits for mcs, bits in enumerate(MCS_BITS[:8])}
    for layout, speed in (("ht20", HT_SPEED), ("he20", HE_SPEED)):
        for qam, code, bits in SHAPED:
            modes[f"pas,layout={layout},code=ldpc,code-length=1944,qam={qam},code-rate={code},rate={bits / 2}"] = speed * bits
    return modes


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_radio_argument(parser)
    parser.add_argument("--mode", action="append", help="an adaptive mode, once for each; default: auto")
    parser.add_argument("--sample-rate", type=float, default=5e6, help="5e6, 10e6 or 20e6; default: 5e6")
    parser.add_argument("--snr", type=float, default=22, help="the mean, in dB; default: 22")
    parser.add_argument("--spread", type=float, default=200, help="RMS delay spread in ns; default: 200")
    parser.add_argument("--doppler", type=float, default=1, help="in Hz; default: 1")
    parser.add_argument("--seed", type=int, default=1, help="of the fading and noise; default: 1")
    parser.add_argument("--period", type=int, default=4, help="seconds after which the fading repeats; default: 4")
    parser.add_argument("--rounds", type=int, default=3, help="final runs of auto and of each finalist; default: 3")
    parser.add_argument("--congestion", default="cubic", help="TCP's congestion control; default: cubic")
    parser.add_argument("--fixed", action="append", metavar="MODE", help="a finalist, once for each; default: search for the best two")
    options = parser.parse_args()
    options.mode = options.mode or ["auto"]
    return options


def start_hosts(stack: ExitStack, options: argparse.Namespace) -> list[Host]:
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    hosts = [Host(stack, number, folder) for number in (1, 2)]
    for host in hosts:
        # Neither radio hears itself, so a fixed mode, which has no turns, gets a channel each way and no collisions.
        device = (
            f"driver=virtual,medium={folder / 'medium'},echo=false,noise={-BACK_OFF_DB - options.snr},"
            f"fading={options.spread},doppler={options.doppler},period={options.period},seed={2 * options.seed + host.number}")
        host.start_daemon(options.radio, [
            "--device", device, "--frequency", "5.9G", "--sample-rate", str(options.sample_rate), "--transmit",
            "--back-off", str(BACK_OFF_DB), "--gap", "80", "--mode", options.mode[0]])
    for host in hosts:
        host.await_daemon()
    return hosts


def main() -> int:
    options = parse_arguments()
    with ExitStack() as stack:
        sender, receiver = start_hosts(stack, options)
        iperf = Iperf(sender, receiver, options.congestion)

        def measure(mode: str, periods: int) -> float:
            # TCP's acknowledgements are short, so a fixed link loses nothing by sending them in its most robust mode.
            sender.set_mode(mode)
            receiver.set_mode(mode if mode in options.mode else "ht20-mcs0,code=ldpc")
            rate = round(iperf.megabits_per_second(periods * options.period), 2)
            print(f"{mode}: {rate} Mbit/s", file=sys.stderr)
            return rate

        # From the fastest down, until a mode's data rate is under what another has carried.
        search: dict[str, float] = {}
        for mode, rate in sorted(fixed_modes().items(), key=lambda item: -item[1]):
            if not options.fixed and rate * options.sample_rate / 20e6 > max(search.values(), default=0):
                search[mode] = measure(mode, periods=1)

        finalists = options.fixed or sorted(search, key=lambda mode: -search[mode])[:2]
        finals: dict[str, list[float]] = {mode: [] for mode in [*finalists, *options.mode]}
        for _ in range(options.rounds):
            for mode, rates in finals.items():
                rates.append(measure(mode, periods=2))
        link = sender.ask("api/status")["auto"]

    means = {mode: round(statistics.mean(rates), 2) for mode, rates in finals.items()}
    best = max(finalists, key=lambda mode: means[mode])
    figures = {
        "auto_mbps": {mode: means[mode] for mode in options.mode}, "best_fixed_mbps": means[best], "best_fixed_mode": best,
        "finals_mbps": finals, "search_mbps": search, "round_trip_ms": link["round_trip_ms"], "totals": link["totals"]}
    wins = {f"{mode} carries more": means[mode] > means[best] for mode in options.mode}
    return report(figures, {"a fixed mode works": means[best] > 0} | wins)


if __name__ == "__main__":
    sys.exit(main())
