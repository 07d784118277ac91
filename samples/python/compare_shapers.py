"""Shapes the same random bits with four shapers, and measures the energy that each saves."""

import numpy as np

import radio_pas

N, BITS = 96, 168
bits = np.random.default_rng(1).integers(0, 2, size=(10_000, BITS))

# Uniform signalling at this rate, with a sign bit for each amplitude, would have 2^rate equally likely points.
rate = BITS / N + 1
uniform_energy = (4**rate - 1) / 3

print("shaper  energy  gain, dB  share of 1, 3, 5, 7")
for kind in ["ccdm", "ess", "oess", "shell"]:
    shaper = radio_pas.Shaper(ask=8, n=N, bits=BITS, kind=kind)
    amplitudes = shaper.shape(bits)
    assert np.array_equal(shaper.deshape(amplitudes), bits)

    energy = np.mean(amplitudes**2)
    gain_db = 10 * np.log10(uniform_energy / energy)
    shares = [f"{np.mean(amplitudes == amplitude):.3f}" for amplitude in (1, 3, 5, 7)]
    print(f"{kind:6}  {energy:6.2f}  {gain_db:8.2f} ", *shares)
