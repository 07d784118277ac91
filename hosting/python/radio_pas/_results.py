"""What `radio experiment`, `radio simulate` and `radio goodput` stored, as arrays. A null of their JSON becomes NaN."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass, field
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from ._handle import Handle

PathName = Union[str, "os.PathLike[str]"]
Floats = NDArray[np.float64]
Counts = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Arm:
    """One mode's error rates with their 95 % intervals, an item for each point of the sweep."""

    mode: str
    name: str
    snr_at_target_db: float
    snr_db: Floats
    level_db: Floats
    sent: Counts
    delivered: Floats
    """NaN in a run that only transmitted."""
    fer: Floats
    fer_low: Floats
    fer_high: Floats
    cut: Flags
    """The link was down for some of the point, so it says nothing about the mode."""
    joined: Flags
    """A line may join the point to the one before: no unmeasured knee lies between them."""


@dataclass(frozen=True)
class Gain:
    """The SNR that a mode saves over the baseline, with its 95 % interval. NaN if the sweep missed the target."""

    mode: str
    target_fer: float
    gain_db: float
    low_db: float
    high_db: float
    ideal_gain_db: float


@dataclass(frozen=True, eq=False)
class Experiment:
    """Read the warnings before quoting a gain."""

    arms: list[Arm]
    """The first is the baseline."""
    gains: list[Gain]
    """One for each later arm."""
    warnings: list[str]
    complete: bool
    summary: dict[str, Any] = field(repr=False)
    """All that `radio report --json` prints."""


@dataclass(frozen=True, eq=False)
class Simulation:
    """Error rates with their 95 % intervals, an item for each SNR."""

    mode: str
    channel: str
    lacking: str | None
    """The shards that are missing or unfinished, in words."""
    snr_db: Floats
    frames: Counts
    errors: Counts
    fer: Floats
    fer_low: Floats
    fer_high: Floats
    ber: Floats


@dataclass(frozen=True, eq=False)
class GoodputArm:
    """One adaptive link's goodput with its 95 % interval, an item for each SNR."""

    name: str
    snr_db: Floats
    goodput_mbps: Floats
    low_mbps: Floats
    high_mbps: Floats
    fer: Floats
    frames: Counts


@dataclass(frozen=True)
class GoodputGain:
    """The SNR that an arm saves over the baseline, as a mean over the goodputs that both reach."""

    name: str
    gain_db: float
    low_db: float
    high_db: float


@dataclass(frozen=True, eq=False)
class Goodput:
    """As `Experiment`, for a measurement of goodput."""

    arms: list[GoodputArm]
    gains: list[GoodputGain]
    warnings: list[str]
    summary: dict[str, Any] = field(repr=False)


def load_experiment(path: PathName) -> Experiment:
    """Reads a run of this or an earlier release, finished or not, from its folder or its results.jsonl."""
    summary = Handle("experiment", {"path": os.fsdecode(path)}).describe()
    return Experiment(
        arms=[read_arm(arm) for arm in summary["arms"]],
        gains=[read_gain(gain) for gain in summary["gains"]],
        warnings=summary["warnings"],
        complete=summary["complete"],
        summary=summary,
    )


def load_simulation(*paths: PathName, partial: bool = False) -> Simulation:
    """Reads the file of `radio simulate --out`, or adds up shards. Only with `partial` may some be missing or unfinished."""
    merged = Handle("simulation", {"paths": [os.fsdecode(path) for path in paths], "partial": partial}).describe()
    return Simulation(
        mode=merged["mode"],
        channel=merged["channel"],
        lacking=merged["lacking"],
        **columns(merged["points"], np.int64, "frames", "errors"),
        **columns(merged["points"], np.float64, "snr_db", "fer", "fer_low", "fer_high", "ber"),
    )


def load_goodput(folder: PathName) -> Goodput:
    """Reads the folder of `radio goodput`, as far as its runs have finished."""
    summary = Handle("goodput", {"path": os.fsdecode(folder)}).describe()
    return Goodput(
        arms=[read_goodput_arm(arm) for arm in summary["arms"]],
        gains=[GoodputGain(gain["name"], **numbers(gain, "gain_db", "low_db", "high_db")) for gain in summary["gains"]],
        warnings=summary.pop("warnings"),
        summary=summary,
    )


def read_arm(arm: dict[str, Any]) -> Arm:
    return Arm(
        mode=arm["mode"],
        name=arm["name"],
        **numbers(arm, "snr_at_target_db"),
        **columns(arm["points"], np.int64, "sent"),
        **columns(arm["points"], np.float64, "snr_db", "level_db", "delivered", "fer", "fer_low", "fer_high"),
        **columns(arm["points"], np.bool_, "cut", "joined"),
    )


def read_gain(gain: dict[str, Any]) -> Gain:
    return Gain(gain["mode"], **numbers(gain, "target_fer", "gain_db", "low_db", "high_db", "ideal_gain_db"))


def read_goodput_arm(arm: dict[str, Any]) -> GoodputArm:
    return GoodputArm(
        name=arm["name"],
        **columns(arm["points"], np.int64, "frames"),
        **columns(arm["points"], np.float64, "snr_db", "goodput_mbps", "low_mbps", "high_mbps", "fer"),
    )


def numbers(fields: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: math.nan if fields[name] is None else float(fields[name]) for name in names}


def columns(points: list[dict[str, Any]], dtype: type, *names: str) -> dict[str, Any]:
    return {name: np.array([point[name] for point in points], dtype) for name in names}
