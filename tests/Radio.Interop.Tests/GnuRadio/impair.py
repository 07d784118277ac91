"""Passes a cf32 file through GNU Radio's impairment blocks, or through an amplifier written with numpy.

Arguments: IN OUT imbalance TX_DB TX_DEGREES CYCLES_PER_SAMPLE RX_DB RX_DEGREES, or IN OUT amplifier BACK_OFF_DB.
"""

import sys

import numpy
from gnuradio import blocks, channels, gr


def unbalance(source: str, target: str, values: list[float]) -> None:
    tx_db, tx_degrees, offset, rx_db, rx_degrees = values
    graph = gr.top_block()
    graph.connect(
        blocks.file_source(gr.sizeof_gr_complex, source, False),
        channels.iqbal_gen(tx_db, tx_degrees, 0),
        channels.channel_model(noise_voltage=0.03, frequency_offset=offset, epsilon=1.0, taps=[1.0], noise_seed=1),
        channels.iqbal_gen(rx_db, rx_degrees, 1),
        blocks.file_sink(gr.sizeof_gr_complex, target),
    )
    graph.run()


def amplify(source: str, target: str, back_off_db: float) -> None:
    """Rapp's model with smoothness 3, for frames of unit mean power."""
    samples = numpy.fromfile(source, numpy.complex64)
    drive = numpy.abs(samples) / 10 ** (back_off_db / 20)
    (samples / (1 + drive**6) ** (1 / 6)).astype(numpy.complex64).tofile(target)


def main() -> None:
    source, target, fault = sys.argv[1:4]
    values = [float(text) for text in sys.argv[4:]]
    if fault == "amplifier":
        amplify(source, target, values[0])
    else:
        unbalance(source, target, values)
    print("{}")


if __name__ == "__main__":
    main()
