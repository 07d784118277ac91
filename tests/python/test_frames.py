import copy
import dataclasses
import json

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from support import CHECKOUT, Case, flags, radio

import radio_pas
from radio_pas import BadInputError, Receiver, Transmitter, add_fcs, decode, encode

PSDUS = [add_fcs(np.random.default_rng(length).bytes(length)) for length in (30, 200, 1000)]
MODES = ["pas", "legacy-54", "ht20-mcs3", "ht20-mcs7,shaper=ess,rate=2.25"]


def recording(modes, **sampling):
    """Every PSDU in every mode, with an echo and a little noise."""
    clean = np.concatenate([np.pad(encode(mode, psdu, **sampling), 400) for mode in modes for psdu in PSDUS])
    noise = np.random.default_rng(1).normal(0, 0.005, 2 * len(clean)).view(complex)
    return (np.convolve(clean, [1, 0, 0.3j])[: len(clean)] + noise).astype(np.complex64)


class Frames(Case):
    def assertAsPrinted(self, frame, printed):
        ours = {name: value for name, value in dataclasses.asdict(frame).items() if value is not None}
        self.assertEqual(set(ours), set(printed))
        for name, value in ours.items():
            if isinstance(value, np.ndarray):
                assert_allclose(value, np.array(printed[name]) @ [1, 1j], atol=1e-3)
            elif isinstance(value, float):
                # The command rounds, and its kernels may be wider.
                self.assertAlmostEqual(value, printed[name], delta=1 if name == "cfo_hz" else 0.05, msg=name)
            else:
                self.assertEqual(value.hex() if isinstance(value, bytes) else value, printed[name], name)

    def compare_with_the_command(self, samples, count, **options):
        samples.tofile(self.folder / "frames.cf32")
        printed = radio("decode", self.folder / "frames.cf32", *flags(options))
        frames = decode(samples, **options)
        self.assertEqual((len(frames), len(printed)), (count, count))
        for frame, line in zip(frames, printed):
            self.assertAsPrinted(frame, line)
        return frames

    def test_frames_have_the_fields_of_the_command(self):
        frames = self.compare_with_the_command(recording(MODES), 3 * len(MODES), channel_response=True)
        self.assertEqual([frame.psdu for frame in frames], PSDUS * len(MODES))
        self.assertIsNotNone(frames[-1].on_air_psdu)

    def test_vht_and_he_frames(self):
        rates = {"vht20-mcs8": 20e6, "vht80-mcs7,code=ldpc": 80e6, "he20-mcs7,code=ldpc": 20e6, "pas,layout=he20,code=ldpc": 20e6}
        for mode, rate in rates.items():
            with self.subTest(mode):
                self.assertEqual(Transmitter(mode).sample_rate, rate)
                frames = self.compare_with_the_command(recording([mode]), 3, sample_rate=rate, channel_response=True)
                self.assertEqual([frame.psdu for frame in frames], PSDUS)
                self.assertEqual({frame.aggregated for frame in frames}, {not mode.startswith("pas")})

    def test_channels_off_centre(self):
        samples = np.concatenate([recording(["pas"], sample_rate=60e6, offset=offset) for offset in (-15e6, 10e6)])
        place = dict(sample_rate=60e6, bandwidth=20e6)
        frames = self.compare_with_the_command(samples, 6, offset="all", frequency=2427e6, raw_channel=True, **place)
        self.assertEqual([frame.frequency_hz for frame in frames], 3 * [2412e6] + 3 * [2437e6])
        for offset, found in [(10e6, 3 * [10e6]), ([10e6, -15e6], 3 * [-15e6] + 3 * [10e6])]:
            self.assertEqual([frame.offset_hz for frame in decode(samples, offset=offset, **place)], found)

    def test_samples_are_those_of_the_command(self):
        path = self.folder / "frames.cf32"
        for mode, options in [("pas", {}), ("legacy-12", dict(bandwidth=10e6, sample_rate=25e6, offset=4e6, scrambler=93))]:
            lines = "\n".join(psdu.hex() for psdu in PSDUS)
            (written,) = radio("encode", *flags(dict(options, mode=mode, psdu="-", gap=0, out=path)), input=lines)
            transmitter = Transmitter(mode, **options)
            self.assertEqual((transmitter.mode, transmitter.sample_rate), (written["mode"], written["sample_rate"]))
            samples = np.concatenate([transmitter.encode(psdu) for psdu in PSDUS])
            self.assertEqual(samples.dtype, np.complex64)
            assert_allclose(samples, np.fromfile(path, np.complex64), atol=1e-4)

    def test_the_frames_of_release_1_0_decode(self):
        released = CHECKOUT / "tests/Radio.Host.Tests/Released/1.0"
        parts = np.fromfile(released / "frames-20.cs8", np.int8)
        expected = [json.loads(line)["psdu"] for line in (released / "frames-20.jsonl").read_text().splitlines()]
        self.assertEqual([frame.psdu.hex() for frame in decode(parts[::2] + 1j * parts[1::2])], expected)

    def test_a_frame_needs_no_silence_around_it(self):
        for mode in MODES:
            self.assertEqual([(frame.sample, frame.psdu) for frame in decode(encode(mode, PSDUS[0]))], [(0, PSDUS[0])])

    def test_blocks_of_any_size_give_the_same_frames(self):
        samples = np.tile(recording(MODES), 8)
        cuts = np.sort(np.random.default_rng(1).integers(0, len(samples), 500))
        receiver = Receiver()
        frames = [frame for block in np.split(samples, [0, *cuts]) for frame in receiver.push(block)] + receiver.flush()
        self.assertEqual([(frame.sample, frame.psdu) for frame in frames], [(f.sample, f.psdu) for f in decode(samples)])
        self.assertEqual((receiver.counters["frames"], receiver.counters["samples"]), (24 * len(MODES), len(samples)))

    def test_a_gap_cuts_a_frame_and_counts_in_later_positions(self):
        frame = encode("pas", PSDUS[2])
        receiver = Receiver()
        frames = receiver.push(frame[:1000]) + receiver.skip(10**10) + receiver.push(frame) + receiver.flush()
        self.assertEqual([found.sample for found in frames], [1000 + 10**10])
        self.assertEqual(receiver.counters["truncated"], 1)

    def test_the_response_is_that_of_the_echo_and_the_points_lie_on_the_constellation(self):
        frame = decode(recording(["legacy-12"]), channel_response=True, constellation=True)[-1]
        subcarriers = np.r_[-26:0, 1:27]
        ratio = np.abs(frame.channel_response) / np.abs(1 + 0.3j * np.exp(-2j * np.pi * 2 * subcarriers / 64))
        assert_allclose(ratio, ratio.mean(), rtol=0.03)
        self.assertEqual(len(frame.constellation), 48 * (frame.sample_count - 400) // 80)
        assert_allclose(np.abs(frame.constellation.view(np.float32)), np.sqrt(0.5), atol=0.1)

    def test_a_wrong_fcs_is_sent_with_a_warning_and_delivered_on_request(self):
        with self.assertWarnsRegex(UserWarning, "add_fcs") as warned:
            samples = encode("pas", b"no checksum")
        self.assertEqual(warned.filename, __file__)
        self.assertEqual(decode(samples), [])
        self.assertEqual([(frame.psdu, frame.fcs_ok) for frame in decode(samples, bad_fcs=True)], [(b"no checksum", False)])

    def test_frames_as_arrays(self):
        frames = decode(recording(MODES))
        arrays = radio_pas.to_arrays(frames)
        for name, kind in {"sample": "i", "snr_db": "f", "fcs_ok": "b", "mode": "U"}.items():
            assert_array_equal(arrays[name], [getattr(frame, name) for frame in frames])
            self.assertEqual(arrays[name].dtype.kind, kind)
        self.assertEqual({name: len(column) for name, column in radio_pas.to_arrays([]).items()}, dict.fromkeys(arrays, 0))

    def test_the_receiver_recovers_from_any_bit_pattern(self):
        garbage = np.frombuffer(np.random.default_rng(1).bytes(8 * 50_000), np.complex64)
        broken = encode("pas", PSDUS[1])
        broken[700::50] = np.nan
        infinite = np.full(500, np.inf, np.complex64)
        samples = np.concatenate([garbage, infinite, np.pad(broken, (0, 2000)), encode("pas", PSDUS[0])])
        self.assertEqual(decode(samples)[-1].psdu, PSDUS[0])

    def test_bad_input(self):
        self.assertRefuses(BadInputError, "legacy-55", encode, "legacy-55", PSDUS[0])
        self.assertRefuses(BadInputError, "'mode'", encode, None, PSDUS[0])
        self.assertRefuses(BadInputError, "4095", encode, "pas", bytes(4096))
        self.assertRefuses(BadInputError, "0", encode, "pas", b"")
        self.assertRefuses(TypeError, "not str", encode, "pas", "Hello")
        self.assertRefuses(TypeError, "not int", add_fcs, 5)
        self.assertRefuses(TypeError, "int64", encode, "pas", np.arange(8, dtype=np.int64))
        self.assertRefuses(BadInputError, "scrambler", encode, "pas", PSDUS[0], scrambler=128)
        self.assertRefuses(BadInputError, "not 7 MHz", Transmitter, "pas", bandwidth=7e6)
        self.assertRefuses(BadInputError, "sample_rate", Transmitter, "pas", offset=1e6)
        self.assertRefuses(BadInputError, "sample_rate", Receiver, sample_rate=np.nan)
        self.assertRefuses(BadInputError, "offset", Receiver, offset="some")
        self.assertRefuses(BadInputError, "at an offset of 30 MHz", Receiver, offset=[0, 30e6])
        self.assertRefuses(BadInputError, "too low", Receiver, sample_rate=0)
        self.assertRefuses(BadInputError, "neither true nor false", Receiver, bad_fcs="perhaps")
        self.assertRefuses(TypeError, "complex", decode, np.zeros(8))
        self.assertRefuses(BadInputError, "(2, 8)", decode, np.zeros((2, 8), complex))
        self.assertRefuses(BadInputError, "-1", Receiver().skip, -1)
        self.assertRefuses(BadInputError, str(2**64), Receiver().skip, 2**64)
        self.assertRefuses(TypeError, "cannot be copied", copy.deepcopy, Transmitter("pas"))
