"""PDUs in, bursts of samples out."""

from typing import Any

import pmt
from gnuradio import gr, zeromq

from . import daemon

MODE = pmt.intern("mode")


class Transmitter(gr.hier_block2):
    """Sends each PDU as one frame, with an FCS added. With both addresses given, it attaches to a running daemon."""

    def __init__(
        self,
        mode: str = "pas",
        back_off_db: float = 12,
        gap: int = 400,
        tags: bool = True,
        packets_address: str = "",
        iq_address: str = "",
        flags: str = "",
    ) -> None:
        gr.hier_block2.__init__(self, "radio_transmitter", gr.io_signature(0, 0, 0), gr.io_signature(1, 1, gr.sizeof_gr_complex))
        if bool(packets_address) != bool(iq_address):
            raise ValueError("To attach to a running daemon, give both the packets address and the IQ address.")
        if not iq_address:
            packets_address, iq_address = daemon.free_addresses()
            daemon.start(
                ["--packets-in", packets_address, "--iq-out", daemon.with_tags(iq_address, tags), "--mode", mode or "pas"]
                + ["--back-off", str(back_off_db), "--gap", str(gap)],
                flags,
            )

        self._labeller = _ModeLabeller(mode)
        self._packets = zeromq.push_msg_sink(packets_address, daemon.POLL_MS, True)
        self._samples = zeromq.pull_source(gr.sizeof_gr_complex, 1, iq_address, daemon.POLL_MS, tags, -1)

        # A source that finds nothing would otherwise sleep for 250 ms.
        self._samples.set_blkd_input_timer_value(1)

        self.message_port_register_hier_in("pdus")
        self.msg_connect(self, "pdus", self._labeller, "in")
        self.msg_connect(self._labeller, "out", self._packets, "in")
        self.connect(self._samples, self)

    def set_mode(self, mode: str) -> None:
        """Applies from the next PDU on."""
        self._labeller.mode = mode


class _ModeLabeller(gr.basic_block):
    """Gives the block's mode to PDUs that name none."""

    def __init__(self, mode: str) -> None:
        gr.basic_block.__init__(self, "radio_mode_labeller", None, None)
        self.mode = mode
        self.message_port_register_in(pmt.intern("in"))
        self.message_port_register_out(pmt.intern("out"))
        self.set_msg_handler(pmt.intern("in"), self.label)

    def label(self, message: Any) -> None:
        # What is not a PDU passes unchanged, and the daemon says what is wrong with it.
        if self.mode and pmt.is_pdu(message) and not pmt.dict_has_key(pmt.car(message), MODE):
            message = pmt.cons(pmt.dict_add(pmt.car(message), MODE, pmt.intern(self.mode)), pmt.cdr(message))
        self.message_port_pub(pmt.intern("out"), message)
