using Radio.Phy;

namespace Radio.Experiments;

/// <summary>A frame that is kept for a closer look, with the samples before it and at its end if they were still held.</summary>
internal sealed record KeptFrame(FrameId Id, ReceivedFrame Frame, Iq[]? Gap, Iq[]? Samples);

/// <summary>
/// Watches the frames of one block, delivered or not, and keeps some from all over it. Keeping only delivered ones
/// would make a fading channel look better than it is. Thread-safe.
/// </summary>
internal sealed class BlockObserver(FrameInspector inspector, long block, int turns, bool listsFrames)
{
    public const int MostKept = 128;

    private const int MostAnalysed = 48;

    private readonly long stride = Math.Max(1, ((long)turns * inspector.Plan.Arms.Count + MostKept - 1) / MostKept);
    private readonly Lock gate = new();
    private readonly List<KeptFrame> kept = [];
    private readonly List<HeardFrame> frames = [];
    private readonly List<Iq[]> surveyed = [];
    private FrameId known = new(block, 0, 0);
    private long? knownAt;
    private long heard;

    /// <summary>Every frame heard, in order, if a list was asked for.</summary>
    public HeardFrame[] Frames(int first = 0, int most = int.MaxValue)
    {
        lock (gate)
        {
            return [.. frames.Skip(first).Take(most)];
        }
    }

    public void OnMarker(Marker marker, long sample)
    {
        lock (gate)
        {
            knownAt = marker.Block == block && marker.Kind == MarkerKind.Boundary ? sample : knownAt;
        }
    }

    /// <param name="frame">What the receiver made of it.</param>
    /// <param name="delivered">Its place in the schedule, if every byte of it is right.</param>
    public void OnFrame(ReceivedFrame frame, FrameId? delivered)
    {
        bool ours = delivered is FrameId id ? id.Block == block && id.Turn < turns : inspector.Sent.CouldBe(frame);
        lock (gate)
        {
            if (ours)
            {
                Add(frame, delivered);
            }
        }
    }

    /// <summary>The arithmetic on the kept frames, for after the block and off the receiver's threads.</summary>
    public Observation Read()
    {
        (KeptFrame[] chosen, Iq[][] whole, long count) = Snapshot();
        var analysis = new ErrorAnalysis(inspector.Plan, inspector.Oversampling);
        int step = (chosen.Length + MostAnalysed - 1) / MostAnalysed;
        IEnumerable<HeardResponse?> responses = chosen.Select(one =>
            HeardResponse.Of(one.Id.Arm, one.Frame.ChannelResponse.ToArray())
        );
        return new(count, [.. responses.OfType<HeardResponse>().Where(response => response.IsSound(inspector.Plan))])
        {
            Quality =
                whole.Length == 0 ? null : SignalSurvey.Measure(whole, inspector.Receiver, inspector.Plan.EvmLimit),
            Noise = inspector.Noise.Measure(chosen.Select(one => one.Gap).OfType<Iq[]>()),
            Errors = ErrorShares.Mean([
                .. chosen.Where((_, i) => i % step == 0).Select(analysis.Of).OfType<ErrorShares>(),
            ]),
        };
    }

    private (KeptFrame[] Kept, Iq[][] Surveyed, long Heard) Snapshot()
    {
        lock (gate)
        {
            return ([.. kept], [.. surveyed], heard);
        }
    }

    private void Add(ReceivedFrame frame, FrameId? delivered)
    {
        bool keep = heard++ % stride == 0 && kept.Count < MostKept;
        if ((delivered ?? (keep || listsFrames ? Recognise(frame) : null)) is not FrameId id)
        {
            return;
        }

        (known, knownAt) = (id, frame.Sample);
        if (keep)
        {
            kept.Add(inspector.Keep(id, frame));
        }

        bool surveys =
            keep && block == SignalSurvey.Block && surveyed.Sum(samples => samples.Length) < SignalSurvey.MostSamples;
        if (surveys && inspector.WholeFrame(frame) is Iq[] whole)
        {
            surveyed.Add(whole);
        }

        if (listsFrames && frames.Count < FrameLog.MostFramesOfPoint)
        {
            int? bitErrors = delivered is null ? inspector.Sent.BitErrors(id, frame) : 0;
            double evmDb = Decibels.FromPower(inspector.Sent.Evm(id, frame));
            frames.Add(new(id.Turn, id.Arm, delivered is not null, bitErrors, Rounded(frame.SnrDb), Rounded(evmDb)));
        }
    }

    private static float Rounded(double decibels) =>
        double.IsNaN(decibels) ? 99 : (float)Math.Round(Math.Clamp(decibels, -99, 99), 2);

    private FrameId? Recognise(ReceivedFrame frame)
    {
        double turnsSince = (frame.Sample - knownAt ?? 0) / inspector.Oversampling / inspector.Sent.TurnLength;
        return inspector.Sent.Recognise(frame, known, turnsSince, turns);
    }
}
