"""Sends PDUs through the transmitter block, a channel and the receiver block, and prints what comes out as JSON lines.

With four addresses as arguments (packets in, IQ out, IQ in, packets out), the blocks attach to a running daemon.
"""

import json
import queue
import sys
from typing import Any

import pmt
import radio_blocks
from gnuradio import blocks, channels, gr


class Collector(gr.basic_block):
    def __init__(self) -> None:
        gr.basic_block.__init__(self, "collector", None, None)
        self.messages: queue.Queue[Any] = queue.Queue()
        self.message_port_register_in(pmt.intern("in"))
        self.message_port_register_out(pmt.intern("out"))
        self.set_msg_handler(pmt.intern("in"), self.keep)

    def keep(self, message: Any) -> None:
        self.messages.put(pmt.to_python(message))


def main() -> None:
    packets_in, iq_out, iq_in, packets_out = sys.argv[1:] or [""] * 4
    transmitter = radio_blocks.Transmitter(mode="pas", packets_address=packets_in, iq_address=iq_out)
    receiver = radio_blocks.Receiver(constellation=True, iq_address=iq_in, packets_address=packets_out)
    pdus, points = Collector(), Collector()
    bursts = blocks.vector_sink_c()

    graph = gr.top_block()
    graph.msg_connect(pdus, "out", transmitter, "pdus")
    graph.connect(transmitter, channels.channel_model(noise_voltage=0.005, frequency_offset=0.001, epsilon=1.0, taps=[1.0], noise_seed=1), receiver)
    graph.connect(transmitter, bursts)
    graph.msg_connect(receiver, "pdus", pdus, "in")
    graph.msg_connect(receiver, "constellation", points, "in")
    graph.start()

    for number, (block_mode, metadata) in enumerate([("pas", {}), ("pas", {"mode": "legacy-6"}), ("ht20-mcs3", {})]):
        transmitter.set_mode(block_mode)
        pdus.message_port_pub(pmt.intern("out"), pmt.cons(pmt.to_pmt(metadata), pmt.init_u8vector(100, range(number, number + 100))))
        facts, payload = pdus.messages.get(timeout=120)
        facts.update(bytes=bytes(payload).hex(), points=len(points.messages.get(timeout=120)[1]))
        print(json.dumps(facts), flush=True)

    graph.stop()
    graph.wait()
    print(json.dumps({"bursts": [pmt.to_long(tag.value) for tag in bursts.tags()], "samples": len(bursts.data())}))


if __name__ == "__main__":
    main()
