"""Times the installed package from Python, in CPU time. Exits with 1 if it misses a target."""

from __future__ import annotations

import statistics
import sys
import time
from collections.abc import Callable

import numpy as np

import radio_pas

ROUNDS = 5
SHAPING_TARGET = 50e6
DECODING_TARGET = 20e6


def measure(what: str, items: int, work: Callable[[], object], target: float = 0) -> bool:
    seconds = []
    for _ in range(ROUNDS):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    rate = items / statistics.median(seconds)
    print(f"{what:46} {rate / 1e6:6.0f} M a CPU-second" + (f" (target {target / 1e6:.0f})" if target else ""))
    return rate >= target


def time_shaper(rng: np.random.Generator) -> list[bool]:
    shaper = radio_pas.Shaper(ask=8, n=96, bits=168)
    wide = rng.integers(0, 2, (100_000, shaper.bits))
    narrow = wide.astype(np.uint8)
    amplitudes = shaper.shape(narrow)
    assert np.array_equal(shaper.deshape(amplitudes), wide)
    return [
        measure("ESS, N = 96: amplitudes from uint8 bits", amplitudes.size, lambda: shaper.shape(narrow), SHAPING_TARGET),
        measure("ESS, N = 96: amplitudes from int64 bits", amplitudes.size, lambda: shaper.shape(wide), SHAPING_TARGET),
        measure("ESS, N = 96: amplitudes deshaped", amplitudes.size, lambda: shaper.deshape(amplitudes)),
    ]


def time_mode(mode: str, rng: np.random.Generator) -> list[bool]:
    """1500-byte frames, 400 samples apart, at 30 dB."""
    psdus = [radio_pas.add_fcs(rng.bytes(1496)) for _ in range(500)]
    transmitter = radio_pas.Transmitter(mode)
    frames = [transmitter.encode(psdu) for psdu in psdus]
    clean = np.concatenate([np.pad(frame, 200) for frame in frames])
    noise = rng.standard_normal(2 * len(clean), np.float32).view(np.complex64)
    recording = (clean + noise * np.sqrt(1e-3 / 2)).astype(np.complex64)
    assert [frame.psdu for frame in radio_pas.decode(recording)] == psdus
    return [
        measure(f"{mode}: samples encoded", sum(map(len, frames)), lambda: sum(len(transmitter.encode(p)) for p in psdus)),
        measure(f"{mode}: samples decoded", len(recording), lambda: radio_pas.decode(recording), DECODING_TARGET),
    ]


if __name__ == "__main__":
    draws = np.random.default_rng(1)
    met = time_shaper(draws) + time_mode("pas", draws) + time_mode("legacy-54", draws)
    sys.exit(0 if all(met) else 1)
