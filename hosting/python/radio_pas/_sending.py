"""From bytes to samples."""

from __future__ import annotations

import warnings
import zlib
from typing import Union

import numpy as np
from numpy.typing import NDArray

from ._handle import Handle
from ._library import check, library

Bytes = Union[bytes, bytearray, memoryview, NDArray[np.uint8]]

FCS_LENGTH = 4


class Transmitter:
    """Turns PSDUs into frames of one mode, such as "pas" or "ht20-mcs3". The options are the flags of `radio encode`.

    The scrambler's state counts up from 1 with each frame, unless `scrambler` fixes it.
    """

    def __init__(
        self,
        mode: str,
        *,
        sample_rate: float | None = None,
        bandwidth: float | None = None,
        offset: float = 0,
        window: bool = False,
        scrambler: int | None = None,
    ) -> None:
        sampling = {"sample_rate": sample_rate, "bandwidth": bandwidth, "offset": offset, "window": window}
        self._handle = Handle("transmitter", {"mode": mode, "scrambler": scrambler, **sampling})
        self._description = self._handle.describe()

    @property
    def mode(self) -> str:
        """The mode, spelt as a received frame spells it."""
        return str(self._description["mode"])

    @property
    def sample_rate(self) -> float:
        """Samples a second. A receiver needs it, unless it is 20e6."""
        return float(self._description["sample_rate"])

    def encode(self, psdu: Bytes) -> NDArray[np.complex64]:
        """One frame of unit mean power, with no silence around it. A wrong FCS is sent as given, with a warning."""
        return transmit(self._handle, psdu)


def encode(
    mode: str,
    psdu: Bytes,
    *,
    sample_rate: float | None = None,
    bandwidth: float | None = None,
    offset: float = 0,
    window: bool = False,
    scrambler: int | None = None,
) -> NDArray[np.complex64]:
    """One frame from a new `Transmitter`. The PSDU includes its FCS: see `add_fcs`."""
    sender = Transmitter(
        mode, sample_rate=sample_rate, bandwidth=bandwidth, offset=offset, window=window, scrambler=scrambler
    )
    return transmit(sender._handle, psdu)


def add_fcs(payload: Bytes) -> bytes:
    """The payload with its frame check sequence, which makes it a PSDU."""
    data = as_bytes(payload)
    return data + zlib.crc32(data).to_bytes(FCS_LENGTH, "little")


def transmit(handle: Handle, psdu: Bytes) -> NDArray[np.complex64]:
    data = as_bytes(psdu)
    count = check(library.radio_transmit(handle.number, None, len(data), None, 0))
    if add_fcs(data[:-FCS_LENGTH]) != data:
        warnings.warn("The PSDU does not end in a valid FCS, so receivers will drop it. add_fcs appends one.", stacklevel=3)
    samples = np.empty(count, np.complex64)
    check(library.radio_transmit(handle.number, data, len(data), samples.ctypes.data, count))
    return samples


def as_bytes(data: Bytes) -> bytes:
    # bytes() would take 5 for five zeros, and an array of integers for eight times as many bytes.
    if isinstance(data, (bytes, bytearray, memoryview, np.ndarray)) and getattr(data, "itemsize", 1) == 1:
        return bytes(data)
    given = f"an array of {data.dtype}" if isinstance(data, np.ndarray) else type(data).__name__
    raise TypeError(f"Expected bytes or an array of uint8, not {given}.")
