using System.Numerics.Tensors;
using Radio.Phy;
using Radio.Phy.Waveform;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>PSDU → frame → back-off and limiting → sink, in bursts. For one thread.</summary>
internal sealed class FrameWriter(ISampleSink sink, TransmitTotals totals, CancellationToken abandon)
{
    private readonly Dictionary<Sampling, SampledTransmitter> transmitters = [];
    private readonly Scratch<Iq> burst = new();

    public bool InBurst { get; private set; }

    /// <summary>False if the write was abandoned.</summary>
    /// <exception cref="BadInputException">The PSDU does not fit the mode, or the mode the samples.</exception>
    public bool Write(Mode mode, ReadOnlySpan<byte> psdu, TransmitSettings settings)
    {
        SampledTransmitter transmitter = TransmitterFor(settings.SamplingOf(mode));
        int length = transmitter.SampleCount(mode, psdu.Length);
        Span<Iq> samples = burst.Take(length + settings.Gap);
        Span<Iq> frame = samples[..length];
        transmitter.Transmit(mode, psdu, frame);
        Span<float> values = Iq.AsFloats(frame);
        TensorPrimitives.Multiply(values, (float)Decibels.ToAmplitude(-settings.BackOffDb), values);
        int clipped = FullScale.Limit(frame);
        samples[length..].Clear();

        InBurst = true;
        try
        {
            sink.Write(samples, endOfBurst: false, abandon);
        }
        catch (OperationCanceledException) when (abandon.IsCancellationRequested)
        {
            return false;
        }

        // Nearly every frame of an adaptive link has a mode of its own.
        totals.AddFrame(settings.Auto?.ToString() ?? mode.ToString(), length, clipped);
        return true;
    }

    /// <summary>With <paramref name="awaitSent"/>, returns only when the burst has left.</summary>
    public void EndBurst(bool awaitSent = false)
    {
        if (!InBurst)
        {
            return;
        }

        try
        {
            InBurst = false;
            sink.Write([], endOfBurst: true, abandon);
            if (awaitSent)
            {
                sink.Flush(abandon);
            }
        }
        catch (OperationCanceledException) when (abandon.IsCancellationRequested)
        {
            // The owner is about to close the sink or hand it on.
        }
    }

    private SampledTransmitter TransmitterFor(Sampling sampling) =>
        transmitters.TryGetValue(sampling, out SampledTransmitter? known)
            ? known
            : transmitters[sampling] = new(sampling);
}
