"""Amplitude shapers on batches of blocks."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import BadInputError
from ._handle import CHUNK, Handle, plain, whole_number
from ._library import check, library


class Shaper:
    """A one-to-one map from blocks of `bits` bits to sequences of `n` amplitudes 1, 3, ..., `ask` - 1.

    The arguments are the flags of `radio shaper`. Give the size as `bits` or as `emax`, the largest energy of a
    sequence. `kind` is ess, oess, laroia, shell, ccdm, weighted, lut or single-shell; the default is ess, weighted
    with `weights` or `pmf`, and ccdm with a `composition`, which needs no other argument. `ask` is otherwise 8
    unless given. A weight of None leaves its amplitude out.

    Building a shaper costs far more than shaping, so keep it. Threads may share one.
    """

    def __init__(
        self,
        *,
        ask: int | None = None,
        n: int | None = None,
        bits: int | None = None,
        emax: int | None = None,
        kind: str | None = None,
        mantissa: int | None = None,
        shaped_bits: int | None = None,
        composition: ArrayLike | None = None,
        weights: Sequence[int | None] | ArrayLike | None = None,
        pmf: ArrayLike | None = None,
        resolution: float | None = None,
    ) -> None:
        options = {
            "ask": ask,
            "n": n,
            "bits": bits,
            "emax": emax,
            "kind": kind,
            "mantissa": mantissa,
            "shaped_bits": shaped_bits,
            "composition": composition,
            "weights": weights,
            "pmf": pmf,
            "resolution": resolution,
        }
        self._options = {name: plain(value, name) for name, value in options.items() if value is not None}
        self._handle = Handle("shaper", self._options)
        self._figures = self._handle.describe()
        self._ask, self._n, self._bits = (int(self._figures[name]) for name in ("ask", "n", "k"))

    @property
    def ask(self) -> int:
        """Points of the signed constellation. There are half as many amplitudes."""
        return self._ask

    @property
    def n(self) -> int:
        """Amplitudes in a sequence."""
        return self._n

    @property
    def bits(self) -> int:
        """Bits that a sequence carries."""
        return self._bits

    @property
    def figures(self) -> dict[str, Any]:
        """The rate, energy and gain under the names of `radio shaper --json`, such as emax and gain_in_use_db."""
        return self._figures

    @property
    def pmf(self) -> NDArray[np.float64]:
        """The probability of each amplitude over the sequences in use."""
        return np.array(self.figures["pmf_in_use"], np.float64)

    def shape(self, bits: ArrayLike) -> NDArray[np.int32]:
        """Turns (..., bits) zeros and ones into (..., n) amplitudes. A block's first bit is its least significant."""
        rows, batch = as_rows(bits, self._bits, "bits")
        amplitudes = np.empty((len(rows), self._n), np.int32)
        for part in self._parts(len(rows)):
            source, target = as_bits(rows[part], part.start), amplitudes[part]
            check(library.radio_shape(self._handle.number, source.ctypes.data, source.size, target.ctypes.data, target.size))
        return amplitudes.reshape(*batch, self._n)

    def deshape(self, amplitudes: ArrayLike) -> NDArray[np.uint8]:
        """Undoes `shape`. A sequence outside the codebook is an error; after a noisy channel, use `try_deshape`."""
        bits, in_codebook = self.try_deshape(amplitudes)
        if not in_codebook.all():
            first = np.argmin(in_codebook)
            raise BadInputError(f"Block {first} is outside the codebook. try_deshape marks such blocks and goes on.")
        return bits

    def try_deshape(self, amplitudes: ArrayLike) -> tuple[NDArray[np.uint8], NDArray[np.bool_]]:
        """The bits, and whether each sequence is in the codebook. One that is not gives zeros, as in a frame."""
        rows, batch = as_rows(amplitudes, self._n, "amplitudes")
        bits = np.empty((len(rows), self._bits), np.uint8)
        in_codebook = np.empty(len(rows), np.bool_)
        for part in self._parts(len(rows)):
            source, target = as_amplitudes(rows[part], part.start, self._ask), bits[part]
            arrays = (source.ctypes.data, source.size, target.ctypes.data, target.size, in_codebook[part].ctypes.data)
            check(library.radio_deshape(self._handle.number, *arrays))
        return bits.reshape(*batch, self._bits), in_codebook.reshape(batch)

    def sequence(self, index: int) -> NDArray[np.int32]:
        """The sequence with this index, as `radio shaper --index` prints it."""
        index = whole_number(index, "index")
        if not 0 <= index < 1 << self._bits:
            raise BadInputError(f"This shaper carries {self._bits} bits, so its indices are 0 to 2**{self._bits} - 1.")
        return self.shape([index >> place & 1 for place in range(self._bits)])

    def index(self, sequence: ArrayLike) -> int:
        """Undoes `sequence`."""
        bits = self.deshape(sequence)
        if bits.ndim != 1:
            raise BadInputError("An index belongs to one sequence. deshape takes a batch.")
        return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")

    def __repr__(self) -> str:
        return f"Shaper({', '.join(f'{name}={value!r}' for name, value in self._options.items())})"

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process builds the tables anew."""
        return functools.partial(Shaper, **self._options), ()

    def _parts(self, rows: int) -> Iterator[slice]:
        step = CHUNK // max(self._n, self._bits)
        return (slice(start, start + step) for start in range(0, rows, step))


def as_rows(values: ArrayLike, length: int, what: str) -> tuple[NDArray[Any], tuple[int, ...]]:
    """A block a row, and the shape of the batch."""
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"The {what} must be an array of real numbers, not of {array.dtype}.")
    if array.shape[-1:] != (length,):
        raise BadInputError(f"A block has {length} {what}, so the shape must be (..., {length}), not {array.shape}.")
    return array.reshape(-1, length), array.shape[:-1]


def as_bits(rows: NDArray[Any], first_row: int) -> NDArray[np.uint8]:
    with np.errstate(invalid="ignore"):
        bits: NDArray[np.uint8] = np.require(rows, np.uint8, ["C", "A"])
    if bits.max() > 1 or (bits is not rows and not np.array_equal(bits, rows)):
        raise stray(rows, (rows != 0) & (rows != 1), first_row, "0 or 1")
    return bits


def as_amplitudes(rows: NDArray[Any], first_row: int, ask: int) -> NDArray[np.int32]:
    with np.errstate(invalid="ignore"):
        amplitudes: NDArray[np.int32] = np.require(rows, np.int32, ["C", "A"])

    # The ASK is a power of two, so an amplitude has its lowest bit set and none from the ASK's up.
    wrong = (amplitudes & (-ask | 1) != 1) | (amplitudes != rows)
    if wrong.any():
        raise stray(rows, wrong, first_row, f"an odd amplitude from 1 to {ask - 1}")
    return amplitudes


def stray(rows: NDArray[Any], wrong: NDArray[np.bool_], first_row: int, wanted: str) -> BadInputError:
    row, column = np.argwhere(wrong)[0]
    return BadInputError(f"Block {first_row + row} has {rows[row, column]} at position {column}, which is not {wanted}.")
