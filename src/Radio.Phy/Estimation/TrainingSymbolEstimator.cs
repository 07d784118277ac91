using Radio.Phy.Decoding;
using Radio.Phy.Imbalance;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Estimation;

/// <summary>
/// The channel from one symbol that holds <see cref="ToneMap.LongTraining"/> and ends the layout's training field.
/// </summary>
internal sealed class TrainingSymbolEstimator(ToneMap map, ChannelSmoother smoother) : IChannelEstimator
{
    private readonly Iq[] measured = new Iq[map.Stride];
    private readonly TrainingAverage average = new(map);
    private readonly ToneMirror mirror = new(map);

    /// <summary>The last estimate before smoothing.</summary>
    public ReadOnlySpan<Iq> Measured => measured;

    public ChannelEstimate Estimate(
        ReadOnlySpan<Iq> frame,
        FrameSync sync,
        SymbolDemodulator demodulator,
        in PointGrid grid,
        float noise,
        Span<Iq> channel
    )
    {
        int time = sync.Geometry.TrainingEnd - map.FftSize - sync.DataWindowAdvance;
        demodulator.Read(frame[time..], measured);
        IqKernels.Best.Multiply(measured, map.LongTraining, new Iq(1, 0), measured);
        mirror.RemoveFromChannel(measured, map.LongTraining, sync.TransmitterImage);
        average.Clear();
        average.Add(measured, 0, time);
        return new(average, smoother.Smooth(measured, noise, channel));
    }
}
