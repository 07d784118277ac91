"""From samples to frames."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Sequence
from typing import Literal, Union

import numpy as np
from numpy.typing import ArrayLike

from ._errors import BadInputError
from ._frames import Frame, copy_frame
from ._handle import CHUNK, Handle, whole_number
from ._library import CFrame, check, library

Offsets = Union[float, Sequence[float], Literal["all"], None]


class Receiver:
    """Finds the frames of every mode in a stream, which may come in blocks of any size.

    The options are the flags of `radio decode`: `offset` is one channel's centre above that of the samples, a list of
    them, or "all". `channel_response` and `constellation` fill those fields of each frame, and `raw_channel` gives the
    response without smoothing.
    """

    def __init__(
        self,
        *,
        sample_rate: float | None = None,
        bandwidth: float | None = None,
        offset: Offsets = None,
        frequency: float | None = None,
        bad_fcs: bool = False,
        channel_response: bool = False,
        raw_channel: bool = False,
        constellation: bool = False,
    ) -> None:
        place = {"sample_rate": sample_rate, "bandwidth": bandwidth, "offset": offset, "frequency": frequency}
        detail = {"channel_response": channel_response, "raw_channel": raw_channel, "constellation": constellation}
        self._handle = Handle("receiver", {"bad_fcs": bad_fcs, **place, **detail})

        # The library lends a frame only until it is asked for the next.
        self._lock = threading.Lock()

    @property
    def counters(self) -> dict[str, int]:
        """Totals so far: samples, detections, headers, frames, bad_fcs, bad_headers, truncated and unsupported."""
        return self._handle.describe()

    def push(self, samples: ArrayLike) -> list[Frame]:
        """Takes the next samples, at any scale, and returns the frames that they complete."""
        stream = np.asarray(samples)
        if stream.dtype.kind != "c" and stream.size > 0:
            raise TypeError(f"Samples must be complex, not {stream.dtype}. For I and Q in turn, use x[::2] + 1j * x[1::2].")
        if stream.ndim != 1:
            raise BadInputError(f"Samples must have one dimension, not the shape {stream.shape}.")

        frames = []
        with self._lock:
            for start in range(0, len(stream), CHUNK):
                block = np.require(stream[start : start + CHUNK], np.complex64, ["C", "A"])
                frames += self._take(library.radio_receive(self._handle.number, block.ctypes.data, len(block)))
        return frames

    def skip(self, lost: int = 0) -> list[Frame]:
        """Reports a gap of `lost` samples, or 0 if its size is unknown. Returns a frame that ended just before it."""
        lost = whole_number(lost, "lost")
        if ctypes.c_int64(lost).value != lost:
            raise BadInputError(f"No gap has {lost} samples.")
        with self._lock:
            return self._take(library.radio_skip(self._handle.number, lost))

    def flush(self) -> list[Frame]:
        """Ends the stream, and returns a frame at its very end."""
        with self._lock:
            return self._take(library.radio_flush(self._handle.number))

    def _take(self, waiting: int) -> list[Frame]:
        lent = CFrame()
        frames = []
        for _ in range(check(waiting)):
            check(library.radio_next_frame(self._handle.number, lent, ctypes.sizeof(lent)))
            frames.append(copy_frame(lent))
        return frames


def decode(
    samples: ArrayLike,
    *,
    sample_rate: float | None = None,
    bandwidth: float | None = None,
    offset: Offsets = None,
    frequency: float | None = None,
    bad_fcs: bool = False,
    channel_response: bool = False,
    raw_channel: bool = False,
    constellation: bool = False,
) -> list[Frame]:
    """The frames in a whole recording, from a new `Receiver`."""
    receiver = Receiver(
        sample_rate=sample_rate,
        bandwidth=bandwidth,
        offset=offset,
        frequency=frequency,
        bad_fcs=bad_fcs,
        channel_response=channel_response,
        raw_channel=raw_channel,
        constellation=constellation,
    )
    return receiver.push(samples) + receiver.flush()
