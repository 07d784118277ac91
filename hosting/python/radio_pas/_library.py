"""Loads the native library and declares radio_pas.h to ctypes, which releases the GIL during every call."""

from __future__ import annotations

import ctypes
import sys
from ctypes import c_char_p, c_double, c_int32, c_int64, c_void_p
from pathlib import Path
from typing import Any

from ._errors import BadInputError, RadioError

FOLDER = Path(__file__).resolve().parent
PATH = FOLDER / ("libradio_pas" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so"))

# What x86-64-v3 adds to v2, as Linux names it. It also adds LZCNT, which some virtual machines have but do not list.
AVX2_FLAGS = {"avx", "avx2", "bmi1", "bmi2", "f16c", "fma", "movbe"}

ERRORS: dict[int, type[Exception]] = {-2: BadInputError, -3: MemoryError}


class CFrame(ctypes.Structure):
    _fields_ = [
        ("sample", c_int64),
        ("sample_count", c_int64),
        ("mode", c_char_p),
        ("psdu", c_void_p),
        ("psdu_length", c_int64),
        ("on_air_psdu", c_void_p),
        ("on_air_psdu_length", c_int64),
        ("channel_response", c_void_p),
        ("channel_response_length", c_int64),
        ("constellation", c_void_p),
        ("constellation_length", c_int64),
        ("fcs_ok", c_int32),
        ("aggregated", c_int32),
        ("snr_db", c_double),
        ("cfo_hz", c_double),
        ("evm_db", c_double),
        ("sfo_ppm", c_double),
        ("level_db", c_double),
        ("offset_hz", c_double),
        ("frequency_hz", c_double),
    ]


# The result, then the arguments.
SIGNATURES: dict[str, list[Any]] = {
    "radio_version": [c_char_p],
    "radio_error": [c_char_p],
    "radio_open": [c_int64, c_char_p, c_char_p],
    "radio_describe": [c_char_p, c_int64],
    "radio_close": [c_int64, c_int64],
    "radio_shape": [c_int64, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "radio_deshape": [c_int64, c_int64, c_void_p, c_int64, c_void_p, c_int64, c_void_p],
    "radio_transmit": [c_int64, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "radio_receive": [c_int64, c_int64, c_void_p, c_int64],
    "radio_skip": [c_int64, c_int64, c_int64],
    "radio_flush": [c_int64, c_int64],
    "radio_next_frame": [c_int64, c_int64, ctypes.POINTER(CFrame), c_int64],
}


def require_processor(instruction_set: str, cpuinfo: Path) -> None:
    """On a processor without its instructions, the library would end the process at its first call."""
    if instruction_set != "x86-64-v3" or not cpuinfo.exists():
        return
    with cpuinfo.open() as lines:
        flags = next((set(line.split()) for line in lines if line.startswith("flags")), AVX2_FLAGS)
    if not AVX2_FLAGS <= flags:
        lacking = ", ".join(sorted(AVX2_FLAGS - flags))
        raise ImportError(f"This processor lacks {lacking}. Build radio_pas again with RADIO_PAS_AVX2=0 in the environment.")


def load() -> ctypes.CDLL:
    if not PATH.exists():
        raise ImportError(f"{FOLDER} has no compiled library. Install the package with pip, and import that copy.")
    require_processor((FOLDER / "instruction_set.txt").read_text(), Path("/proc/cpuinfo"))
    loaded = ctypes.CDLL(str(PATH))
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(loaded, name)
        function.restype = result
        function.argtypes = arguments
    return loaded


library = load()


def check(result: int) -> int:
    """The result of a call, unless it is the code of an error."""
    if result < 0:
        raise ERRORS.get(result, RadioError)(library.radio_error().decode())
    return result
