"""Sends uniform and shaped frames of the same rate through a channel written in NumPy, and counts those lost."""

import numpy as np
from numpy.typing import NDArray

import radio_pas

MODES = {"uniform": "pas,code-rate=3/4,shaper=none", "shaped": "pas"}
FRAMES = 300


def my_channel(frame: NDArray[np.complex64], snr_db: float, rng: np.random.Generator) -> NDArray[np.complex64]:
    """Put your own model here. This one has an echo after 150 ns, a carrier offset of 20 kHz and white noise."""
    taps = np.array([1, 0, 0, 0.3j])
    signal = np.convolve(np.pad(frame, 400), taps / np.linalg.norm(taps))
    signal *= np.exp(2j * np.pi * 20e3 / 20e6 * np.arange(len(signal)))

    # A frame has unit mean power.
    noise = rng.normal(size=len(signal)) + 1j * rng.normal(size=len(signal))
    return np.asarray(signal + noise * np.sqrt(10 ** (-snr_db / 10) / 2), np.complex64)


def frame_error_rate(mode: str, snr_db: float) -> float:
    rng = np.random.default_rng(1)
    transmitter = radio_pas.Transmitter(mode)
    receiver = radio_pas.Receiver()
    lost = 0
    for _ in range(FRAMES):
        psdu = radio_pas.add_fcs(rng.bytes(196))
        heard = receiver.push(my_channel(transmitter.encode(psdu), snr_db, rng))
        lost += all(frame.psdu != psdu for frame in heard)
    return lost / FRAMES


print("SNR, dB  uniform   shaped")
for snr in range(15, 20):
    print(f"{snr:7}", *(f"{frame_error_rate(mode, snr):8.3f}" for mode in MODES.values()))

# The receiver also tells what it measured of the channel.
samples = my_channel(radio_pas.encode("pas", radio_pas.add_fcs(b"Hello")), 40, np.random.default_rng(1))
(probe,) = radio_pas.decode(samples, channel_response=True)
assert probe.channel_response is not None
ripple_db = np.ptp(20 * np.log10(np.abs(probe.channel_response)))
print(f"The receiver finds an offset of {probe.cfo_hz / 1e3:.0f} kHz, and {ripple_db:.1f} dB of ripple across the band.")
