"""What each profile makes of its settings. The expected figures were worked out from the drivers' sources."""

import ctypes as c

from soapy import RX, TX, Bench, kwargs


class Identities(Bench):
    def test_each_profile_reports_its_drivers_keys_and_first_antennas(self):
        expected = {
            "b210": ("b200", "B210", 2, "RX2", "TX/RX"),
            "n210": ("usrp2", "N210r4", 1, "RX2", "TX/RX"),
            "lime": ("FX3", "LimeSDR-USB", 2, "LNAL", "BAND1"),
            "pluto": ("PlutoSDR", "ADALM-PLUTO", 1, "A_BALANCED", "A"),
        }
        for profile, facts in expected.items():
            radio = self.open(f"profile={profile}")
            keys = radio.text("getDriverKey"), radio.text("getHardwareKey")
            antennas = [radio.text("getAntenna", direction, 0) for direction in (RX, TX)]
            self.assertEqual(facts, (*keys, radio.call("getNumChannels", c.c_size_t, RX), *antennas))

    def test_mistakes_are_named(self):
        self.assertRaisesRegex(RuntimeError, "b210, n210, lime or pluto, not 'x310'", self.open, "profile=x310")
        self.assertRaisesRegex(RuntimeError, "unknown argument 'master_clock_rate'", self.open, "master_clock_rate=20e6")
        self.assertRaisesRegex(RuntimeError, "master_clock_rate must be", self.open, "profile=b210,master_clock_rate=fast")
        self.assertRaisesRegex(RuntimeError, "channel 1", self.open("profile=n210").get, "Gain", RX, channel=1)

    def test_transfer_sizes(self):
        for profile, rate, sizes in [
            ("b210", 20e6, [2040, 2040]),
            ("n210", 20e6, [363, 363]),
            ("lime", 20e6, [8160, 8160]),
            ("lime", 5e6, [4080, 4080]),
            ("pluto", 5e6, [131072, 4096]),
        ]:
            radio = self.ready(profile, rate=rate)
            self.assertEqual(sizes, [radio.stream(direction).mtu for direction in (RX, TX)], profile)


class Usrp(Bench):
    def test_the_b210s_range_follows_its_master_clock(self):
        for rate, clock in [(20e6, 20e6), (40e6, 40e6), (5e6, 40e6), (1e6, 32e6)]:
            radio = self.open("profile=b210")
            self.assertEqual((16e6, 16e6), radio.ranges("SampleRate", RX)[-1])
            self.assertEqual(rate, radio.take("SampleRate", RX, rate))
            self.assertEqual((clock, clock), radio.ranges("SampleRate", TX)[-1])

    def test_the_b210s_clock_stays_when_it_is_given_or_cannot_serve_both_rates(self):
        self.assertEqual(30e6, self.open("profile=b210,master_clock_rate=30e6").take("SampleRate", RX, 25e6))
        self.assertEqual(20e6, self.ready("b210", rate=20e6).take("SampleRate", RX, 25e6))
        self.assertRaises(RuntimeError, self.open("profile=b210").take, "SampleRate", RX, 62e6)

    def test_the_b210_rounds_gains_and_clamps_its_filter(self):
        radio = self.open("profile=b210")
        self.assertEqual([30, 76], [radio.take("Gain", RX, gain) for gain in (30.9, 99)])
        self.assertEqual(10, radio.take("Gain", TX, 10.1))
        radio.set("GainElement", TX, "PGA", 10.1)
        self.assertEqual((10.25, 0), (radio.get("Gain", TX), radio.get("Gain", TX, channel=1)))
        self.assertEqual([200e3, 56e6], [radio.take("Bandwidth", RX, width) for width in (0, 80e6)])

    def test_an_offset_moves_the_oscillator_until_the_mixer_wraps(self):
        radio = self.ready("b210", rate=20e6)
        for direction, mixer in [(RX, 4e6), (TX, -4e6)]:
            radio.tune(direction, 2.4e9, "OFFSET=4e6")
            parts = [radio.get("FrequencyComponent", direction, name) for name in ("RF", "BB")]
            self.assertEqual([2.4e9, 2.404e9, mixer], [radio.get("Frequency", direction), *parts])
        radio.tune(RX, 2.4e9, "OFFSET=12e6")
        self.assertEqual(2.42e9, radio.get("Frequency", RX))

    def test_the_n210_divides_100_mhz_and_fills_its_daughterboards_gain_first(self):
        radio = self.open("profile=n210,master_clock_rate=40e6")
        self.assertEqual([20e6, 100e6 / 3, 100e6 / 132], [radio.take("SampleRate", RX, r) for r in (20e6, 40e6, 762e3)])
        radio.take("Gain", RX, 35.2)
        for name, share in [("PGA0", 31.5), ("ADC-digital", 3.5), ("ADC-fine", 0.2)]:
            self.assertAlmostEqual(share, radio.get("GainElement", RX, name))
        radio.tune(RX, 5.18e9)
        self.assertEqual(4.42e9, radio.get("Frequency", RX))


class Lime(Bench):
    def test_receive_gains_are_shared_out_as_the_drivers_tables_say(self):
        radio = self.open("profile=lime")
        self.assertEqual(32, radio.get("Gain", RX))
        shares = {-12: [0, 0, -12], 2: [12, 0, -10], 14: [26, 0, -12], 27: [27, 0, 0], 30: [30, 0, 0]}
        shares |= {30.2: [30, 9, 0], 31: [30, 9, -8], 40: [30, 12, -2], 70: [30, 12, 19]}
        for gain, stages in shares.items():
            self.assertEqual(sum(stages), radio.take("Gain", RX, gain))
            self.assertEqual(stages, [radio.get("GainElement", RX, name) for name in ("LNA", "TIA", "PGA")])

    def test_stages_keep_to_their_steps(self):
        radio = self.open("profile=lime")
        for direction, name, asked, taken in [(RX, "LNA", 23, 21), (RX, "TIA", 8, 0), (TX, "PAD", 11, 12), (TX, "PAD", 45, 45)]:
            radio.set("GainElement", direction, name, float(asked))
            self.assertEqual(taken, radio.get("GainElement", direction, name))

    def test_offset_is_ignored_and_a_named_mixer_is_left_out_of_the_frequency(self):
        radio = self.open("profile=lime")
        radio.tune(RX, 2.4e9, "OFFSET=4e6")
        self.assertEqual(2.4e9, radio.get("FrequencyComponent", RX, "RF"))
        radio.set("FrequencyComponent", RX, "BB", -4e6, kwargs(""))
        self.assertEqual((2.4e9, -4e6), (radio.get("Frequency", RX), radio.get("FrequencyComponent", RX, "BB")))
        self.assertRaises(RuntimeError, radio.tune, RX, 5.18e9)

    def test_nothing_runs_without_a_rate_and_a_bandwidth_of_0_is_ignored(self):
        radio = self.open("profile=lime")
        self.assertRaisesRegex(RuntimeError, "sample rate", radio.time_ns)
        self.assertRaisesRegex(RuntimeError, "sample rate", radio.stream, RX)
        self.assertEqual(-1, radio.take("Bandwidth", RX, 0))


class Pluto(Bench):
    def test_a_refused_value_leaves_the_old_one_with_no_error(self):
        radio = self.ready("pluto")
        radio.tune(RX, 5.18e9)
        self.assertEqual(([(70e6, 6e9)], 2.412e9), (radio.ranges("Frequency", RX), radio.get("Frequency", RX)))
        self.assertEqual([40, 40], [radio.take("Gain", TX, gain) for gain in (40.9, 95)])

    def test_one_rate_serves_both_directions_and_an_offset_only_mistunes(self):
        radio = self.ready("pluto")
        radio.take("SampleRate", RX, 3e6)
        radio.tune(RX, 2.4e9, "OFFSET=1e6")
        self.assertEqual((3e6, 2.401e9), (radio.get("SampleRate", TX), radio.get("Frequency", RX)))
