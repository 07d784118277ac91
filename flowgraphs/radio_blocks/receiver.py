"""Samples in, PDUs out."""

from typing import Any

import pmt
from gnuradio import gr, zeromq

from . import daemon

CONSTELLATION = pmt.intern("constellation")


class Receiver(gr.hier_block2):
    """Gives a PDU for each frame of any mode, without its FCS. With both addresses given, it attaches to a running daemon."""

    def __init__(
        self,
        sample_rate: float = 20e6,
        bad_fcs: bool = False,
        constellation: bool = False,
        tags: bool = True,
        iq_address: str = "",
        packets_address: str = "",
        flags: str = "",
    ) -> None:
        gr.hier_block2.__init__(self, "radio_receiver", gr.io_signature(1, 1, gr.sizeof_gr_complex), gr.io_signature(0, 0, 0))
        if bool(packets_address) != bool(iq_address):
            raise ValueError("To attach to a running daemon, give both the IQ address and the packets address.")
        if not iq_address:
            packets_address, iq_address = daemon.free_addresses()
            daemon.start(
                ["--iq-in", daemon.with_tags(iq_address, tags), "--packets-out", packets_address, "--sample-rate", str(sample_rate)]
                + (["--bad-fcs"] if bad_fcs else [])
                + (["--constellation"] if constellation else []),
                flags,
            )

        # A short queue passes back-pressure on instead of piling up delay.
        self._samples = zeromq.push_sink(gr.sizeof_gr_complex, 1, iq_address, daemon.POLL_MS, tags, 64)
        self._packets = zeromq.pull_msg_source(packets_address, daemon.POLL_MS, False)
        self._splitter = _ConstellationSplitter()

        self.connect(self, self._samples)
        self.msg_connect(self._packets, "out", self._splitter, "in")
        for port in ("pdus", "constellation"):
            self.message_port_register_hier_out(port)
            self.msg_connect(self._splitter, port, self, port)


class _ConstellationSplitter(gr.basic_block):
    """Moves the equalised points out of the metadata into a complex PDU, which the Qt sinks can draw."""

    def __init__(self) -> None:
        gr.basic_block.__init__(self, "radio_constellation_splitter", None, None)
        self.message_port_register_in(pmt.intern("in"))
        self.message_port_register_out(pmt.intern("pdus"))
        self.message_port_register_out(CONSTELLATION)
        self.set_msg_handler(pmt.intern("in"), self.split)

    def split(self, message: Any) -> None:
        metadata = pmt.dict_delete(pmt.car(message), CONSTELLATION)
        self.message_port_pub(pmt.intern("pdus"), pmt.cons(metadata, pmt.cdr(message)))
        points = pmt.dict_ref(pmt.car(message), CONSTELLATION, pmt.PMT_NIL)
        if pmt.is_c32vector(points):
            self.message_port_pub(CONSTELLATION, pmt.cons(metadata, points))
