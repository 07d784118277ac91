"""What crosses the medium: levels, filters and sample rates."""

import numpy as np
from soapy import RX, TX, Bench, fit, kwargs, power_db, tone

PROFILES = ["b210", "n210", "lime", "pluto"]


def cross(sender, receiver, samples, count=6000):
    """The middle of a burst. The receiver waits for it however weak it is, as its idle time all but stands still."""
    listening, sending = receiver.stream(RX), sender.stream(TX)
    sending.send(samples)
    heard = listening.burst(count + 2000, floor=-1)[2000:]
    listening.call("closeStream")
    sender.close()
    return heard


STILL = "idle=0.0001,"


class Budget(Bench):
    def hear(self, profile, arguments, gains, level_db):
        radio = self.ready(profile, STILL + arguments, gains=gains)
        return cross(radio, radio, tone(16384, 0.1, level_db))

    def test_the_manuals_gains_give_18_db_at_minus_24_dbfs(self):
        for profile in PROFILES:
            signal, rest = fit(self.hear(profile, "", (10, 30), -24), 0.1)
            self.assertAlmostEqual(-30, signal, delta=0.2)
            self.assertAlmostEqual(18, signal - rest, delta=0.4)

    def test_some_gains_give_30_db_at_either_end_of_the_losses_and_the_highest_clip(self):
        for profile in PROFILES:
            for loss, gains in [(0, (0, 10)), (40, (26, 30))]:
                signal, rest = fit(self.hear(profile, f"loss={loss}", gains, -14), 0.1)
                self.assertGreater(signal - rest, 30, (profile, loss))
            clipped = self.hear(profile, "loss=40", (60, 60), -12)
            self.assertEqual(-1, min(clipped.real), profile)

    def test_floats_past_full_scale_wrap_on_lime_and_pluto_only(self):
        for profile, expected in [("b210", 0.5), ("lime", -0.25), ("pluto", -0.25)]:
            radio = self.ready(profile, STILL, gains=(10, 30))
            self.assertAlmostEqual(expected, cross(radio, radio, np.full(16384, 1.5, np.complex64)).real.mean(), delta=0.01)

    def test_each_channel_has_its_own_gain(self):
        radio = self.ready("b210", "idle=1")
        radio.set("SampleRate", RX, 5e6, channel=1)
        radio.set("Gain", RX, 50.0, channel=1)
        self.assertAlmostEqual(-28, power_db(radio.stream(RX, channel=1).burst(8000, floor=-1)), delta=0.3)


class Filters(Bench):
    def level(self, profile, change, hertz):
        radio = self.ready(profile, STILL + "noise=-100", rate=20e6)
        change(radio)
        return power_db(cross(radio, radio, tone(16384, hertz / 20e6))) + 12

    def test_a_b210_given_a_bandwidth_of_0_neither_hears_nor_sends_the_channel(self):
        self.assertAlmostEqual(0, self.level("b210", lambda radio: None, 8e6), delta=0.1)
        for direction in (RX, TX):
            self.assertLess(self.level("b210", lambda radio: radio.take("Bandwidth", direction, 0), 5e6), -50)

    def test_a_filter_is_3_db_down_at_its_corner_and_centred_on_the_oscillator(self):
        def offset(direction):
            def change(radio):
                radio.take("Bandwidth", direction, 12e6)
                radio.set("FrequencyComponent", direction, "RF", 2.415e9, kwargs(""))
                radio.set("FrequencyComponent", direction, "BB", -3e6, kwargs(""))

            return change

        for direction in (RX, TX):
            self.assertAlmostEqual(0, self.level("lime", offset(direction), 3e6), delta=0.1)
            self.assertAlmostEqual(-3, self.level("lime", offset(direction), -3e6), delta=0.2)

    def test_an_internal_port_hears_nothing(self):
        self.assertLess(self.level("lime", lambda radio: radio.set("Antenna", RX, "NONE"), 1e6), -80)


class Rates(Bench):
    def hear(self, sent_rate, heard_rate, offset, hertz, ppm=0):
        """The transmitter is tuned the offset below the receiver. The tone lies that many hertz above the receiver."""
        sender, receiver = self.open(f"ppm={ppm}"), self.open(STILL + "noise=-200")
        sender.take("SampleRate", TX, sent_rate)
        sender.tune(TX, 2.412e9 - offset)
        receiver.take("SampleRate", RX, heard_rate)
        sent = tone(int(9000 * sent_rate / heard_rate), (hertz + offset) / sent_rate)
        return fit(cross(sender, receiver, sent), (hertz + (2.412e9 + hertz) * ppm * 1e-6) / heard_rate)

    def test_a_receiver_hears_its_part_of_another_rate_cleanly(self):
        cases = [(25e6, 20e6, 0), (30.72e6, 20e6, 4e6), (40e6, 20e6, -10e6), (20e6, 25e6, 0), (20e6, 30.72e6, 0.2e6)]
        for case in [*cases, (20e6, 20e6, 0), (60e6, 20e6, 12e6)]:
            for hertz, ppm in [(-8.75e6, 0), (1e6, 20), (8.75e6, -20)]:
                signal, rest = self.hear(*case, hertz, ppm)
                self.assertAlmostEqual(-12, signal, delta=0.1, msg=(case, hertz))
                self.assertLess(rest - signal, -45, (case, hertz))

    def test_what_lies_outside_the_receivers_band_does_not_fold_in(self):
        self.assertLess(max(self.hear(40e6, 20e6, 4e6, 12e6)), -12 - 50)
        self.assertLess(max(self.hear(40e6, 20e6, 4e6, -14e6)), -12 - 50)
