"""Just enough of SoapySDR's C interface to drive a virtual radio with none of our own precautions in between."""

import ctypes as c
import tempfile
import time
import unittest

import numpy as np

TX, RX = 0, 1
END_BURST, HAS_TIME = 2, 4
TIMEOUT, OVERFLOW, NOT_SUPPORTED, TIME_ERROR, UNDERFLOW = -1, -4, -5, -6, -7

library = c.CDLL("libSoapySDR.so.0.8")
library.SoapySDRDevice_lastError.restype = c.c_char_p


class Range(c.Structure):
    _fields_ = [("low", c.c_double), ("high", c.c_double), ("step", c.c_double)]


class Kwargs(c.Structure):
    _fields_ = [("size", c.c_size_t), ("keys", c.c_void_p), ("values", c.c_void_p)]


def call(name, result, *arguments):
    function = getattr(library, "SoapySDRDevice_" + name)
    function.restype = result
    native = {float: c.c_double, int: c.c_longlong, str: str.encode}
    value = function(*(native.get(type(argument), lambda same: same)(argument) for argument in arguments))
    if error := library.SoapySDRDevice_lastError():
        raise RuntimeError(error.decode())
    return value.decode() if result is c.c_char_p else value


def kwargs(text):
    library.SoapySDRKwargs_fromString.restype = Kwargs
    return c.byref(library.SoapySDRKwargs_fromString(text.encode()))


class Radio:
    def __init__(self, arguments):
        self.handle = c.c_void_p(call("makeStrArgs", c.c_void_p, arguments))

    def call(self, name, result, *arguments):
        return call(name, result, self.handle, *arguments)

    def set(self, setting, direction, *values, channel=0):
        self.call("set" + setting, c.c_int, direction, channel, *values)

    def get(self, setting, direction, *name, channel=0):
        return self.call("get" + setting, c.c_double, direction, channel, *name)

    def take(self, setting, direction, value):
        """Sets, and reads back."""
        self.set(setting, direction, float(value))
        return self.get(setting, direction)

    def tune(self, direction, hertz, arguments=""):
        self.set("Frequency", direction, hertz, kwargs(arguments))

    def ranges(self, setting, direction):
        count = c.c_size_t()
        found = self.call(f"get{setting}Range", c.POINTER(Range), direction, 0, c.byref(count))
        return [(item.low, item.high) for item in found[: count.value]]

    def text(self, name, *arguments):
        return self.call(name, c.c_char_p, *arguments)

    def time_ns(self):
        return self.call("getHardwareTime", c.c_longlong, "")

    def stream(self, direction, arguments="", channel=0, format="CF32"):
        channels = (c.c_size_t * 1)(channel)
        stream = Stream(self, self.call("setupStream", c.c_void_p, direction, format, channels, 1, kwargs(arguments)))
        stream.call("activateStream", 0, 0, 0)
        return stream

    def close(self):
        if self.handle:
            self.call("unmake", c.c_int)
        self.handle = None


class Stream:
    def __init__(self, radio, handle):
        self.radio, self.handle = radio, c.c_void_p(handle)
        self.mtu = self.call("getStreamMTU")

    def call(self, name, *arguments):
        return self.radio.call(name, c.c_int, self.handle, *arguments)

    def write(self, samples, flags=0, time_ns=0, timeout_us=10_000_000):
        buffers = (c.c_void_p * 1)(samples.ctypes.data)
        return self.call("writeStream", buffers, len(samples), c.byref(c.c_int(flags)), time_ns, timeout_us)

    def send(self, samples, flags=END_BURST):
        while len(samples):
            taken = self.write(samples, flags)
            assert taken > 0, taken
            samples = samples[taken:]

    def read(self, count=8192):
        """The result code, the samples, and their time if they have one."""
        samples, flags, time_ns = np.zeros(count, np.complex64), c.c_int(), c.c_longlong()
        buffers = (c.c_void_p * 1)(samples.ctypes.data)
        code = self.call("readStream", buffers, count, c.byref(flags), c.byref(time_ns), 10_000_000)
        return code, samples[: max(code, 0)], time_ns.value if flags.value & HAS_TIME else None

    def burst(self, count, floor=0.01):
        """So many samples, from the first above the floor."""
        heard = np.zeros(0, np.complex64)
        deadline = time.monotonic() + 60
        while len(heard) < count:
            assert time.monotonic() < deadline, "nothing was heard"
            block = self.read()[1]
            heard = np.append(heard, block if len(heard) else block[np.cumsum(abs(block) > floor) > 0])
        return heard[:count]

    def status(self, seconds=30):
        outputs = [c.byref(c.c_longlong()) for _ in range(3)]
        return self.call("readStreamStatus", *outputs, int(seconds * 1e6))


class Bench(unittest.TestCase):
    """Radios on a medium of their own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.medium = folder.name + "/medium"
        self.radios = []

    def open(self, arguments):
        radio = Radio(f"driver=virtual,medium={self.medium},serial={len(self.radios)},idle=0.05,{arguments}")
        self.radios.append(radio)
        self.addCleanup(radio.close)
        return radio

    def ready(self, profile, arguments="", rate=5e6, gains=(16, 30)):
        """A radio set up in both directions. At these gains it hears a signal at the level that it was sent."""
        radio = self.open(f"profile={profile},{arguments}")
        for direction in (RX, TX):
            radio.take("SampleRate", direction, rate)
            radio.take("Bandwidth", direction, rate)
            radio.tune(direction, 2.412e9)
            radio.take("Gain", direction, gains[direction])
        return radio


def tone(count, cycles=0.0, level_db=-12):
    return (10 ** (level_db / 20) * np.exp(2j * np.pi * cycles * np.arange(count))).astype(np.complex64)


def power_db(samples):
    return 10 * np.log10(np.mean(abs(samples) ** 2) + 1e-30)


def fit(samples, cycles):
    """The level of the tone at that frequency, and of all else."""
    turned = samples / tone(len(samples), cycles, 0)
    return power_db(turned.mean()), power_db(turned - turned.mean())
