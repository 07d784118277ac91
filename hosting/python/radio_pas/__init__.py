"""Probabilistic amplitude shaping and an 802.11 OFDM transceiver, on NumPy arrays.

    shaper = radio_pas.Shaper(ask=8, n=96, bits=168)
    amplitudes = shaper.shape(bits)
    samples = radio_pas.encode("pas", radio_pas.add_fcs(b"Hello"))
    frames = radio_pas.decode(samples)
"""

from ._errors import BadInputError, RadioError
from ._frames import Frame, to_arrays
from ._library import library as _loaded
from ._receiving import Receiver, decode
from ._results import Arm, Experiment, Gain, Goodput, GoodputArm, GoodputGain, Simulation
from ._results import load_experiment, load_goodput, load_simulation
from ._sending import Transmitter, add_fcs, encode
from ._shaping import Shaper

__version__: str = _loaded.radio_version().decode()

__all__ = [
    "Arm",
    "BadInputError",
    "Experiment",
    "Frame",
    "Gain",
    "Goodput",
    "GoodputArm",
    "GoodputGain",
    "RadioError",
    "Receiver",
    "Shaper",
    "Simulation",
    "Transmitter",
    "add_fcs",
    "decode",
    "encode",
    "load_experiment",
    "load_goodput",
    "load_simulation",
    "to_arrays",
]
