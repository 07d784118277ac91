"""Received frames."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import CFrame

COLUMN_TYPES = {"int": np.int64, "float": np.float64, "float | None": np.float64, "bool": np.bool_, "str": np.str_}


@dataclass(frozen=True)
class Frame:
    """The fields of `radio decode --json`, unrounded. A measurement that could not be made is not finite."""

    sample: int
    """The number of the frame's first sample in the stream."""
    mode: str
    psdu: bytes = field(repr=False)
    """With its FCS."""
    fcs_ok: bool
    snr_db: float
    cfo_hz: float
    evm_db: float
    sfo_ppm: float
    level_db: float
    sample_count: int
    aggregated: bool
    offset_hz: float
    """The centre of the frame's channel above that of the samples."""
    frequency_hz: float | None
    """That centre itself, if the receiver was given the frequency."""
    on_air_psdu: bytes | None = field(repr=False)
    """What an ordinary Wi-Fi card sees of a compatible shaped frame."""
    channel_response: NDArray[np.complex64] | None = field(repr=False, compare=False)
    """The gain of each used subcarrier in ascending frequency, if asked for."""
    constellation: NDArray[np.complex64] | None = field(repr=False, compare=False)
    """The equalised data points, symbol by symbol, if asked for."""


def to_arrays(frames: Iterable[Frame]) -> dict[str, NDArray[Any]]:
    """An array for each number, flag and text of `Frame`, with an item a frame. pandas.DataFrame takes it as it is."""
    rows = list(frames)
    return {
        column.name: np.array([getattr(frame, column.name) for frame in rows], COLUMN_TYPES[str(column.type)])
        for column in fields(Frame)
        if str(column.type) in COLUMN_TYPES
    }


def copy_frame(lent: CFrame) -> Frame:
    return Frame(
        sample=lent.sample,
        mode=lent.mode.decode(),
        psdu=ctypes.string_at(lent.psdu, lent.psdu_length),
        fcs_ok=bool(lent.fcs_ok),
        snr_db=lent.snr_db,
        cfo_hz=lent.cfo_hz,
        evm_db=lent.evm_db,
        sfo_ppm=lent.sfo_ppm,
        level_db=lent.level_db,
        sample_count=lent.sample_count,
        aggregated=bool(lent.aggregated),
        offset_hz=lent.offset_hz,
        frequency_hz=None if math.isnan(lent.frequency_hz) else lent.frequency_hz,
        on_air_psdu=ctypes.string_at(lent.on_air_psdu, lent.on_air_psdu_length) if lent.on_air_psdu else None,
        channel_response=copy_samples(lent.channel_response, lent.channel_response_length),
        constellation=copy_samples(lent.constellation, lent.constellation_length),
    )


def copy_samples(address: int | None, count: int) -> NDArray[np.complex64] | None:
    if address is None:
        return None
    samples = np.empty(count, np.complex64)
    ctypes.memmove(samples.ctypes.data, address, samples.nbytes)
    return samples
