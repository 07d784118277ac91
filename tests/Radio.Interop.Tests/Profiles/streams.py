"""Queues, clocks and status reports. A sleep here is a pause that the radio must notice, and may last longer."""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from soapy import END_BURST, HAS_TIME, NOT_SUPPORTED, OVERFLOW, RX, TIME_ERROR, TIMEOUT, TX, UNDERFLOW, Bench, tone


def count_loud(stream, sender):
    """Runs the sender, and counts the samples that are heard until it has returned and silence has followed."""
    loud = quiet = 0
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(sender)
        while quiet < 20000:
            over = sending.done()
            samples = stream.read()[1]
            heard = np.sum(abs(samples) > 0.12)
            loud += heard
            quiet = quiet + len(samples) if over and heard == 0 else 0
        sending.result()
    return loud


class Queues(Bench):
    def test_each_queue_takes_as_much_as_its_drivers(self):
        for profile, device, stream, packet, packets in [
            ("b210", "", "num_send_frames=100", 2040, 18),
            ("b210", "num_send_frames=100", "", 2040, 102),
            ("n210", "", "", 363, 712),
            ("lime", "", "", 1020, 4112),
            ("lime", "", "bufferLength=102000", 1020, 100),
            ("pluto", "", "", 4096, 4),
        ]:
            radio = self.ready(profile, "listeners=1,patience=0," + device)
            sending, samples, taken = radio.stream(TX, stream), tone(packet), 0
            while sending.write(samples, timeout_us=0) == packet:
                taken += 1

            # One more may be on its way to the air.
            self.assertIn(taken - packets, (0, 1), profile)
            radio.close()

    def sent_before_closing(self, profile, arguments, count, wait):
        sender = self.ready(profile, arguments, rate=250e3)
        receiver = self.ready(profile, "idle=1,patience=60", rate=250e3)
        sending = sender.stream(TX)

        def send():
            sending.send(tone(count))
            wait(sending)

        return count_loud(receiver.stream(RX), send)

    def test_closing_a_limes_stream_loses_its_queue(self):
        self.assertLess(self.sent_before_closing("lime", "", 4_000_000, lambda sending: sending.call("closeStream")), 2_000_000)

    def test_a_b210s_queue_outlasts_its_stream(self):
        def close(sending):
            sending.call("closeStream")
            self.assertEqual(0, sending.status())

        self.assertEqual(100_000, self.sent_before_closing("b210", "num_send_frames=64", 100_000, close))

    def test_what_was_due_by_the_wall_clock_is_not_lost_to_a_slow_receiver(self):
        listening = self.ready("lime", "patience=60", rate=20e6).stream(RX)
        sending = self.ready("lime", "patience=60", rate=20e6).stream(TX)
        sending.send(tone(1_000_000))
        time.sleep(0.06)
        self.assertEqual(1_000_000, count_loud(listening, lambda: sending.call("closeStream")))

    def test_a_part_packet_waits_for_the_end_of_the_burst(self):
        for profile, whole in [("lime", 4080), ("pluto", 4096)]:
            radio = self.ready(profile, "idle=1")
            listening, sending = radio.stream(RX), radio.stream(TX)

            def send():
                sending.send(tone(4500), flags=0)
                time.sleep(0.01)
                sending.call("closeStream")

            self.assertEqual(whole, count_loud(listening, send))
            radio.close()


class Times(Bench):
    def test_a_timed_burst_starts_at_its_time(self):
        for profile, when_sent in [("b210", 0), ("n210", 0), ("lime", UNDERFLOW)]:
            radio = self.ready(profile, "idle=1,patience=60")
            listening, sending = radio.stream(RX), radio.stream(TX)
            start_ns = radio.time_ns() + 10_000_000
            sending.write(tone(5000), HAS_TIME | END_BURST, start_ns)

            # The clock stands until samples are read. A Lime's report may date from before the write.
            if when_sent == UNDERFLOW:
                sending.status(0)
            self.assertEqual(when_sent, sending.status())
            samples = np.zeros(1)
            while max(abs(samples)) < 0.12:
                _, samples, first_ns = listening.read()

            # The medium puts one sample of silence in front.
            self.assertEqual(start_ns + 200, first_ns + 200 * np.argmax(abs(samples) > 0.12))
            radio.close()

    def test_a_late_call_is_dropped_packet_by_packet_and_the_next_goes_out(self):
        radio = self.ready("b210", "idle=1,patience=60")
        listening, sending = radio.stream(RX), radio.stream(TX)

        def send():
            sending.write(tone(4080), HAS_TIME, -10_000_000)
            sending.send(tone(1000))
            self.assertEqual([TIME_ERROR, TIME_ERROR, 0], [sending.status() for _ in range(3)])

        self.assertEqual(1000, count_loud(listening, send))

    def test_a_usrps_clock_runs_by_itself(self):
        radio = self.ready("n210")
        before = radio.time_ns()
        time.sleep(0.01)
        self.assertGreaterEqual(radio.time_ns() - before, 10_000_000)

    def test_a_lime_that_only_transmits_has_no_time_and_drops_late_bursts_unreported(self):
        radio = self.ready("lime")
        listening, sending = self.ready("lime", "idle=1").stream(RX), radio.stream(TX)
        time.sleep(0.05)
        self.assertEqual(0, radio.time_ns())
        self.assertEqual(TIME_ERROR, sending.write(tone(1020), HAS_TIME | END_BURST, 0))

        def send():
            self.assertEqual(1020, sending.write(tone(1020), HAS_TIME | END_BURST, 10_000_000))
            self.assertEqual(UNDERFLOW, sending.status())

        self.assertEqual(0, count_loud(listening, send))


class Reports(Bench):
    def test_a_usrp_reports_a_starved_burst_but_not_a_pause(self):
        sending = self.ready("b210", "realtime=true").stream(TX)
        sending.send(tone(100))
        self.assertEqual([0, TIMEOUT], [sending.status(), sending.status(0.15)])
        sending.send(tone(100), flags=0)
        self.assertEqual(UNDERFLOW, sending.status())

    def test_a_lime_reports_nothing_but_100_ms_of_silence(self):
        radio = self.ready("lime", "realtime=true")
        for flags in (0, END_BURST):
            started = time.monotonic()
            sending = radio.stream(TX)
            sending.send(tone(1020), flags)
            self.assertEqual(UNDERFLOW, sending.status())
            self.assertGreaterEqual(time.monotonic() - started, 0.1)
            sending.call("closeStream")

    def test_a_pluto_has_no_status_and_no_timestamps(self):
        radio = self.ready("pluto", "idle=1")
        self.assertEqual(NOT_SUPPORTED, radio.stream(TX).status())
        self.assertIsNone(radio.stream(RX).read()[2])

    def test_a_reader_that_stays_away_overflows_a_b210_only_in_real_time(self):
        for arguments, overflows in [("realtime=true", True), ("", False), ("realtime=true,num_recv_frames=60000", False)]:
            listening = self.ready("b210", "idle=1," + arguments).stream(RX)
            time.sleep(0.02)
            self.assertEqual(overflows, listening.read()[0] == OVERFLOW)

    def test_a_limes_overflow_shows_only_in_its_timestamps_and_status(self):
        listening = self.ready("lime", "idle=1,overflow=10000").stream(RX)
        reads = [listening.read(5000) for _ in range(3)]
        self.assertEqual([5000] * 3, [code for code, _, _ in reads])
        self.assertEqual([1e6, 2e6], list(np.diff([time_ns for _, _, time_ns in reads])))
        self.assertEqual(OVERFLOW, listening.status())

    def test_past_5_ms_a_second_a_pluto_loses_buffers_and_sends_gaps(self):
        pluto = self.ready("pluto", "patience=60", rate=10e6)
        other = self.ready("b210", "patience=60,num_send_frames=64", rate=10e6)
        listening = other.stream(RX)
        pluto.stream(TX).send(tone(3 * 4096))
        loud = abs(listening.burst(16000, floor=0.12)) > 0.12
        self.assertEqual([4096, 8192, 12288], list(1 + np.flatnonzero(np.diff(loud))))

        pluto = self.ready("pluto", "patience=60,idle=0.0001,noise=-100", rate=10e6)
        self.radios[0].close()
        listening.call("closeStream")
        listening = pluto.stream(RX, "bufflen=4096")
        other.stream(TX).send(np.linspace(0.1, 0.9, 80000).astype(np.complex64))
        steps = np.diff(listening.burst(20000, floor=0.05).real)
        self.assertEqual([4096] * 3, list(np.diff(np.flatnonzero(steps > 0.03))))

    def test_an_n210_overflows_past_what_its_network_carries(self):
        for rate, wire, overflows in [(25e6, "", False), (50e6, "", True), (50e6, "WIRE=sc8", False)]:
            listening = self.ready("n210", "idle=1", rate=rate).stream(RX, wire)
            self.assertEqual(overflows, OVERFLOW in [listening.read()[0] for _ in range(10)])
