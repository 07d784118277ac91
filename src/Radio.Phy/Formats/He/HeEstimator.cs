using Radio.Phy.Decoding;
using Radio.Phy.Estimation;
using Radio.Phy.Imbalance;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>The channel from an HE-LTF of any size. The tones that a short one lacks are interpolated.</summary>
internal sealed class HeEstimator(ToneMap map, ChannelSmoother smoother) : IChannelEstimator
{
    private readonly TrainingSymbolEstimator full = new(map, smoother);
    private readonly PerMap<SparseTraining> sparse = new(tones => new SparseTraining(tones, map));
    private readonly TrainingAverage average = new(map);

    public ChannelEstimate Estimate(
        ReadOnlySpan<Iq> frame,
        FrameSync sync,
        SymbolDemodulator demodulator,
        in PointGrid grid,
        float noise,
        Span<Iq> channel
    )
    {
        int size = HeLayout.TrainingSize(sync.Field.Mode.Spec);
        if (size == HeLayout.FullTraining)
        {
            return full.Estimate(frame, sync, demodulator, grid, noise, channel);
        }

        ToneMap tones = HeLayout.Instance.TrainingTones(size);
        int start = sync.Geometry.TrainingEnd - tones.FftSize - sync.DataWindowAdvance;
        float error = sparse[tones].Estimate(frame[start..], sync, noise, channel);

        // A row has the phase of its window's middle, and times name the start of a data symbol's longer window.
        average.Clear();
        average.Add(channel, 0, start - (map.FftSize - tones.FftSize) / 2.0);
        return new(average, error);
    }

    private sealed class SparseTraining(ToneMap tones, ToneMap dense)
    {
        private readonly SymbolDemodulator demodulator = new(tones);
        private readonly ChannelSmoother smoother = new(tones);
        private readonly ToneMirror mirror = new(tones);
        private readonly Iq[] measured = new Iq[tones.Stride];

        public float Estimate(ReadOnlySpan<Iq> window, FrameSync sync, float noise, Span<Iq> channel)
        {
            // This gain gives the tones both the level and the noise of a data symbol's.
            float gain = sync.DataGain * MathF.Sqrt((float)dense.FftSize / tones.FftSize);
            demodulator.Tune(sync.Dc, sync.Carrier.Frequency, gain);
            demodulator.Read(window, measured);
            IqKernels.Best.Multiply(measured, tones.LongTraining, new Iq(1, 0), measured);
            mirror.RemoveFromChannel(measured, tones.LongTraining, sync.TransmitterImage);
            return smoother.Interpolate(measured, noise, sync.DataWindowAdvance, dense, channel);
        }
    }
}
