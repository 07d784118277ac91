using Radio.Phy;

namespace Radio.Experiments;

/// <summary>Gathers a <see cref="LinkReading"/> from the receiver's threads. Any thread may restart or read it.</summary>
/// <param name="input">Measures the samples.</param>
/// <param name="counters">The receiver's.</param>
/// <param name="clock">The channel's width over that of the modes, at which the receiver believes it runs.</param>
internal sealed class LinkMeter(InputMeter input, ReceiverCounters counters, double clock)
{
    private readonly Lock gate = new();
    private (long Samples, long Preambles, long Headers, long Frames) start = Counts(counters);
    private ReceivedFrame? marker;
    private bool watchInput = true;

    /// <param name="watchInput">Whether to measure the samples too, which a working link need not pay for.</param>
    public void Restart(bool watchInput)
    {
        lock (gate)
        {
            this.watchInput = watchInput;
            start = Counts(counters);
            marker = null;
            input.Clear();
        }
    }

    public void OnSamples(ReadOnlySpan<Iq> samples)
    {
        lock (gate)
        {
            input.Add(watchInput ? samples : []);
        }
    }

    public void OnMarker(ReceivedFrame frame) => Volatile.Write(ref marker, frame);

    public LinkReading Read()
    {
        lock (gate)
        {
            ReceivedFrame? last = Volatile.Read(ref marker);
            return input.Read() with
            {
                Samples = counters.Samples - start.Samples,
                Preambles = counters.Detections - start.Preambles,
                Headers = counters.Headers - start.Headers,
                Frames = counters.Frames - start.Frames,
                MarkerLevelDb = Finite(last?.LevelDb),
                SnrDb = Finite(last?.SnrDb),
                CarrierOffsetHz = Finite(last?.CfoHz * clock),
            };
        }
    }

    private static (long, long, long, long) Counts(ReceiverCounters now) =>
        (now.Samples, now.Detections, now.Headers, now.Frames);

    private static double? Finite(double? value) => value is double known && double.IsFinite(known) ? known : null;
}
