"""An object inside the native library."""

from __future__ import annotations

import json
import math
import operator
import weakref
from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np

from ._errors import RadioError
from ._library import check, library

# Values in one call. Between calls Ctrl-C gets its turn, and a converted copy of this size stays in the cache.
CHUNK = 1 << 17


class Handle:
    """Opens the object, and closes it when nothing refers to it."""

    def __init__(self, kind: str, options: Mapping[str, object]) -> None:
        text = json.dumps({name: plain(value, name) for name, value in options.items()})
        self.kind = kind
        self.number = check(library.radio_open(kind.encode(), text.encode()))
        weakref.finalize(self, library.radio_close, self.number).atexit = False

    def describe(self) -> dict[str, Any]:
        text = library.radio_describe(self.number)
        if text is None:
            raise RadioError(library.radio_error().decode())
        return dict(json.loads(text))

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"A {self.kind} has a state, so it cannot be copied or pickled. Make another.")


def plain(value: object, name: str) -> object:
    """An option as JSON can hold it. The library checks the values."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, (list, tuple, range)):
        return [plain(item, name) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise TypeError(f"{name}: expected a number, a text or a list, not {type(value).__name__}.")


def whole_number(value: int, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name}: expected an integer, not {type(value).__name__}.") from None
