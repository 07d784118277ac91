"""Real GNU Radio blocks that send back what they get, changed in a way that needs it understood.

Each argument is KIND,PATTERN,KEY,TAGS,INPUT,OUTPUT, where KIND is samples or pdus.
"""

import sys
from typing import Any

import numpy
import pmt
from gnuradio import gr, zeromq

BLOCKS = {"push": ("pull", "push"), "pub": ("sub", "pub"), "rep": ("req", "rep")}
SAMPLE_RATE = 20e6


class TurnSamples(gr.sync_block):
    """Multiplies by 2j. A burst tagged as N samples long gets time tags that say N samples were lost after its 5000th."""

    def __init__(self) -> None:
        gr.sync_block.__init__(self, "turn", [numpy.complex64], [numpy.complex64])

    def work(self, inputs: Any, outputs: Any) -> int:
        for tag in self.get_tags_in_window(0, 0, len(inputs[0]), pmt.intern("packet_len")):
            length = pmt.to_long(tag.value)
            for offset, lost in ((0, 0), (5000, length)) if length > 5000 else ():
                time = pmt.make_tuple(pmt.from_uint64(100), pmt.from_double((offset + lost) / SAMPLE_RATE))
                self.add_item_tag(0, tag.offset + offset, pmt.intern("rx_time"), time)
            self.add_item_tag(0, tag.offset, pmt.intern("unknown"), pmt.to_pmt({"a": [1.5, 2j], "b": numpy.arange(3.0)}))
        outputs[0][:] = inputs[0] * 2j
        return len(outputs[0])


class TurnPdus(gr.basic_block):
    """Reverses the bytes, and answers the metadata."""

    def __init__(self) -> None:
        gr.basic_block.__init__(self, "turn", None, None)
        self.message_port_register_in(pmt.intern("in"))
        self.message_port_register_out(pmt.intern("out"))
        self.set_msg_handler(pmt.intern("in"), self.turn)

    def turn(self, pdu: Any) -> None:
        given = pmt.to_python(pmt.car(pdu))
        answer = {"is_pdu": pmt.is_pdu(pdu), "mode": given["mode"].upper(), "sum": given["sample"] + given["snr_db"] + float(given["points"][0].imag)}
        payload = pmt.u8vector_elements(pmt.cdr(pdu))[::-1]
        self.message_port_pub(pmt.intern("out"), pmt.cons(pmt.to_pmt(answer), pmt.init_u8vector(len(payload), payload)))


def main() -> None:
    graph = gr.top_block()
    chains = []
    for argument in sys.argv[1:]:
        kind, pattern, key, tags, source_address, sink_address = argument.split(",")
        reader, writer = BLOCKS[pattern]
        if kind == "samples":
            options = [10, tags == "True", -1] + ([key] if key else [])
            source = getattr(zeromq, f"{reader}_source")(gr.sizeof_gr_complex, 1, source_address, *options)
            source.set_blkd_input_timer_value(5)
            chains.append((source, TurnSamples(), getattr(zeromq, f"{writer}_sink")(gr.sizeof_gr_complex, 1, sink_address, *options)))
            graph.connect(*chains[-1])
        else:
            chains.append((getattr(zeromq, f"{reader}_msg_source")(source_address, 100), TurnPdus(), getattr(zeromq, f"{writer}_msg_sink")(sink_address, 100)))
            graph.msg_connect(chains[-1][0], "out", chains[-1][1], "in")
            graph.msg_connect(chains[-1][1], "out", chains[-1][2], "in")
    graph.start()
    print("running", flush=True)
    sys.stdin.read()


if __name__ == "__main__":
    main()
