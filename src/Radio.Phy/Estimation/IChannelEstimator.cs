using Radio.Phy.Decoding;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Estimation;

/// <summary>Gives the channel of a data field from the training that its layout has.</summary>
internal interface IChannelEstimator
{
    /// <summary>
    /// Writes the gain of each tone to <paramref name="channel"/>. The demodulator is tuned to the frame.
    /// </summary>
    ChannelEstimate Estimate(
        ReadOnlySpan<Iq> frame,
        FrameSync sync,
        SymbolDemodulator demodulator,
        in PointGrid grid,
        float noise,
        Span<Iq> channel
    );
}

/// <param name="Training">The known symbols behind the estimate.</param>
/// <param name="Error">The estimate's error variance, over the noise variance.</param>
internal readonly record struct ChannelEstimate(TrainingAverage Training, float Error)
{
    /// <summary>The part of <see cref="Training"/> that borrows nothing from a smoothed estimate.</summary>
    public TrainingAverage Unsmoothed { get; init; } = Training;
}
