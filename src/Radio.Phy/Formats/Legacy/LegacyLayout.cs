using Radio.Phy.Decoding;
using Radio.Phy.Estimation;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;
using Radio.Phy.Waveform;

namespace Radio.Phy.Formats;

/// <summary>
/// Data on the 48 tones of the preamble, whose training serves it too. A wider channel holds a copy in each 20 MHz.
/// </summary>
internal sealed class LegacyLayout : Layout
{
    private LegacyLayout()
        : base("legacy", CommonPreamble.Tones(1)) { }

    public static LegacyLayout Instance { get; } = new();

    public override ToneMap TonesIn(int widthFactor) => CommonPreamble.Tones(widthFactor);

    public override CyclicSegment Training(Mode mode) => default;

    public override void WriteTraining(Mode mode, Span<Iq> samples) { }

    public override IChannelEstimator CreateEstimator(ToneMap map, ChannelSmoother smoother) =>
        new PreambleEstimator(smoother);

    private sealed class PreambleEstimator(ChannelSmoother smoother) : IChannelEstimator
    {
        public ChannelEstimate Estimate(
            ReadOnlySpan<Iq> frame,
            FrameSync sync,
            SymbolDemodulator demodulator,
            in PointGrid grid,
            float noise,
            Span<Iq> channel
        ) => new(sync.Training, sync.Training.Smooth(smoother, noise, channel));
    }
}
