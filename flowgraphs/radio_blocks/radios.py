"""What GNU Radio's Soapy blocks must be told about a radio before they open it."""

# The drivers that the virtual radio's profiles imitate.
_PROFILES = {"b210": "uhd", "n210": "uhd", "lime": "lime", "pluto": "plutosdr"}

# Receive and transmit. The blocks always set an antenna, and refuse a name that the radio lacks.
_ANTENNAS = {
    "uhd": ("RX2", "TX/RX"),
    "lime": ("LNAH", "BAND2"),
    "plutosdr": ("A_BALANCED", "A"),
    "hackrf": ("TX/RX", "TX/RX"),
    "bladerf": ("RX", "TX"),
}

# USB frames of 2040 samples: 26 ms at 20 MS/s, where UHD's own 16 hold 1.6 ms.
_B2XX_FRAMES = "256"


def device_arguments(driver: str, arguments: str, sample_rate: float) -> str:
    """Adds what a USRP B2xx needs. The blocks refuse a rate above its master clock, which starts at 16 MHz."""
    given = _parse(arguments)
    networked = "addr" in given or "resource" in given or given.get("profile") == "n210"
    if _real_driver(driver, given) != "uhd" or networked or given.get("type", "b200") != "b200":
        return arguments

    # A slow rate gets a faster clock, whose decimation filters it more sharply than the analogue filter can.
    clock = sample_rate
    while 0 < clock <= 61.44e6 / 4:
        clock *= 4
    added = {"master_clock_rate": str(clock), "num_recv_frames": _B2XX_FRAMES, "num_send_frames": _B2XX_FRAMES}
    return ",".join([f"{key}={value}" for key, value in added.items() if key not in given] + [arguments])


def antenna(driver: str, arguments: str, transmitting: bool) -> str:
    """The usual port for the 2.4 GHz band."""
    return _ANTENNAS.get(_real_driver(driver, _parse(arguments)), ("RX", "TX/RX"))[transmitting]


def _parse(arguments: str) -> dict[str, str]:
    pairs = (argument.partition("=") for argument in arguments.split(","))
    return {key.strip(): value.strip() for key, _, value in pairs}


def _real_driver(driver: str, given: dict[str, str]) -> str:
    return _PROFILES.get(given.get("profile", ""), driver)
