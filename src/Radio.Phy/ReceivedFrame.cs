using Radio.Phy.Decoding;

namespace Radio.Phy;

/// <summary>One decoded frame and what was measured on it. The parts of an A-MPDU share their measurements.</summary>
public sealed class ReceivedFrame
{
    internal ReceivedFrame(Mode mode) => Mode = mode;

    /// <summary>The number of the frame's first sample in the input, counting samples reported as lost.</summary>
    public long Sample { get; internal init; }

    /// <summary>The frame's length in input samples.</summary>
    public int SampleCount { get; internal init; }

    /// <summary>The centre of the frame's channel above that of the samples, in hertz.</summary>
    public double OffsetHz { get; internal init; }

    /// <summary>The width of that channel in hertz. It is the mode's, except for 802.11p and for duplicated frames.</summary>
    internal double ChannelWidth { get; init; }

    /// <summary>The waveform, as the frame's headers give it.</summary>
    public Mode Mode { get; }

    /// <summary>The bytes that were given to the transmitter, FCS included.</summary>
    public ReadOnlyMemory<byte> Psdu { get; internal init; }

    /// <summary>
    /// What an ordinary Wi-Fi card sees: the carrier frame of a compatible shaped mode, and otherwise
    /// <see cref="Psdu"/>.
    /// </summary>
    public ReadOnlyMemory<byte> OnAirPsdu { get; internal init; }

    /// <summary>Whether the frame check sequence holds.</summary>
    public bool FcsOk { get; internal init; }

    /// <summary>Whether this is one part of an A-MPDU.</summary>
    public bool Aggregated { get; internal init; }

    /// <summary>The frame's mean sample power over the noise power in the channel's whole bandwidth.</summary>
    public double SnrDb { get; internal init; }

    /// <summary>The mean squared error of the equalised data points, over unit power.</summary>
    public double EvmDb { get; internal init; }

    /// <summary>The carrier offset; positive when the frame lies above the centre of its channel.</summary>
    public double CfoHz { get; internal init; }

    /// <summary>
    /// The sampling offset; positive when the transmitter's clock is the faster. On short frames it leans towards 0.
    /// </summary>
    public double SamplingOffsetPpm { get; internal init; }

    /// <summary>The mean power of the frame's samples without DC, over that of a sample of magnitude 1.</summary>
    public double LevelDb { get; internal init; }

    /// <summary>
    /// The gain of each used subcarrier in ascending frequency, if <see cref="ReceiverOptions.MeasureDetail"/> is set.
    /// </summary>
    public ReadOnlyMemory<Iq> ChannelResponse { get; internal init; }

    /// <summary>
    /// The equalised data points, symbol by symbol, if <see cref="ReceiverOptions.MeasureDetail"/> is set.
    /// </summary>
    public ReadOnlyMemory<Iq> Constellation { get; internal init; }

    /// <summary>As a pas frame's signal field gives it, so it holds even if the data are lost.</summary>
    internal int ScramblerState { get; init; }

    /// <summary>Only adaptive frames have it.</summary>
    internal ToneQuality? Quality { get; init; }
}
