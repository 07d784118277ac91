"""GNU Radio blocks for the radio transceiver: PDUs on one side, samples on the other."""

from .receiver import Receiver
from .transmitter import Transmitter

__all__ = ["Receiver", "Transmitter"]
