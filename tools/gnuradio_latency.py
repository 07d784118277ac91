#!/usr/bin/python3
"""Times a PDU through the GNU Radio transmitter and receiver blocks and back. Install them first, with flowgraphs/install."""

import queue
import random
import statistics
import time
from typing import Any

import pmt
import radio_blocks
from gnuradio import gr

PACKETS = 100
PACKET_BYTES = 1500


class Probe(gr.basic_block):
    def __init__(self) -> None:
        gr.basic_block.__init__(self, "probe", None, None)
        self.arrivals: queue.Queue[float] = queue.Queue()
        self.message_port_register_in(pmt.intern("in"))
        self.message_port_register_out(pmt.intern("out"))
        self.set_msg_handler(pmt.intern("in"), self.note)

    def note(self, _: Any) -> None:
        self.arrivals.put(time.perf_counter())

    def round_trip(self) -> float:
        pdu = pmt.cons(pmt.make_dict(), pmt.make_u8vector(PACKET_BYTES, 0))
        start = time.perf_counter()
        self.message_port_pub(pmt.intern("out"), pdu)
        return self.arrivals.get(timeout=30) - start


def main() -> None:
    transmitter, receiver, probe = radio_blocks.Transmitter(), radio_blocks.Receiver(), Probe()
    graph = gr.top_block()
    graph.msg_connect(probe, "out", transmitter, "pdus")
    graph.connect(transmitter, receiver)
    graph.msg_connect(receiver, "pdus", probe, "in")
    graph.start()

    # The first packet also waits for the sockets to connect. The pauses let every block fall idle, at no fixed phase.
    probe.round_trip()
    milliseconds = []
    for _ in range(PACKETS):
        time.sleep(random.uniform(0.03, 0.1))
        milliseconds.append(1000 * probe.round_trip())
    graph.stop()
    graph.wait()
    print(f"{PACKETS} packets of {PACKET_BYTES} bytes: median {statistics.median(milliseconds):.1f} ms, longest {max(milliseconds):.1f} ms")


if __name__ == "__main__":
    main()
