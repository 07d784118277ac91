using Radio.Link;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Host.Dashboard;

/// <summary>
/// Collects what the dashboard shows, without costing the receiver a frame: it measures only while a page is asking, then
/// only a few dozen blocks and frames a second, and the receiver's threads skip a measurement rather than wait for a lock.
/// </summary>
internal sealed class SignalMonitor : IReceiveMonitor
{
    private const int WatchedMilliseconds = 3000;
    private const int IntervalMilliseconds = 15;
    private const int QuietMilliseconds = 2000;
    private const int RecentFrames = 12;
    private const int LongFrame = 12_000;

    private readonly Lock gate = new();
    private readonly SpectrumMeter spectrum = new();
    private readonly Display uniform = new();
    private readonly Display shaped = new();
    private readonly Queue<Summary> recent = new(RecentFrames);
    private readonly Tally frames = new();
    private Iq[] response = [];
    private int[] subcarriers = [];
    private long watchedUntil;
    private long nextBlockAt;
    private long nextDetailAt;
    private long nextLongDetailAt;
    private long lastFrameAt;

    public double SampleRate { get; set; }

    public void OnSamples(ReadOnlySpan<Iq> samples)
    {
        if (IsDue(ref nextBlockAt, IntervalMilliseconds))
        {
            spectrum.Add(samples);
        }
    }

    // A long frame's points fill the large-object heap, which only a full collection empties, so those are asked for seldom.
    public bool WantsDetail(int sampleCount) =>
        sampleCount < LongFrame
            ? IsDue(ref nextDetailAt, IntervalMilliseconds)
            : IsDue(ref nextLongDetailAt, QuietMilliseconds / 2);

    public void OnFrame(ReceivedFrame frame)
    {
        frames.Add();
        if (!gate.TryEnter())
        {
            return;
        }

        try
        {
            if (recent.Count == RecentFrames)
            {
                recent.Dequeue();
            }

            recent.Enqueue(
                new(
                    frame.Mode,
                    frame.Sample,
                    frame.Psdu.Length,
                    frame.FcsOk,
                    frame.SnrDb,
                    frame.EvmDb,
                    frame.CfoHz,
                    frame.LevelDb
                )
            );
            lastFrameAt = Environment.TickCount64;
            if (!frame.Constellation.IsEmpty && lastFrameAt < Volatile.Read(ref watchedUntil))
            {
                var sample = ConstellationSample.Of(frame.Mode);
                (sample.Pmf.Count > 0 ? shaped : uniform).Add(sample, frame, lastFrameAt);
                response = frame.ChannelResponse.ToArray();
                subcarriers = UsedSubcarriers.GetValueOrDefault(frame.ChannelResponse.Length, []);
            }
        }
        finally
        {
            gate.Exit();
        }
    }

    public LiveView View()
    {
        Volatile.Write(ref watchedUntil, Environment.TickCount64 + WatchedMilliseconds);
        SpectrumView spectrumView = spectrum.View(SampleRate);
        lock (gate)
        {
            bool fresh = recent.Count > 0 && Environment.TickCount64 < lastFrameAt + QuietMilliseconds;
            return new(
                spectrumView,
                uniform.Meter.View(),
                shaped.Meter.View(),
                ChannelGains(),
                fresh ? Rounded(recent.Average(frame => frame.SnrDb)) : null,
                fresh ? Rounded(recent.Average(frame => frame.EvmDb)) : null,
                frames.Value,
                [.. recent.Reverse().Select(frame => frame.Row())]
            );
        }
    }

    private static Dictionary<int, int[]> UsedSubcarriers { get; } =
        FrameFormats
            .ToneMaps.DistinctBy(map => map.Tones)
            .ToDictionary(map => map.Tones, map => map.Subcarriers.Order().ToArray());

    // A map has a digit for each subcarrier.
    private static string WithoutMaps(string mode) =>
        string.Join(
            ',',
            mode.Split(',')
                .Select(part => part.Split('=') is [("map" or "announce") and var key, _] ? $"{key}=…" : part)
        );

    // JSON has no NaN or infinity.
    private static double? Rounded(double value) => double.IsFinite(value) ? Math.Round(value, 2) : null;

    private SubcarrierGain[] ChannelGains()
    {
        double mean = response.Take(subcarriers.Length).Sum(gain => (double)gain.Power) / subcarriers.Length;
        return
        [
            .. subcarriers.Select(
                (subcarrier, i) =>
                    new SubcarrierGain(subcarrier, Rounded(Decibels.FromPower(response[i].Power / mean)) ?? -100)
            ),
        ];
    }

    // Two decoder threads may both find it due. That costs one more measurement, which is cheaper than agreeing.
    private bool IsDue(ref long dueAt, int interval)
    {
        long now = Environment.TickCount64;
        if (now >= Volatile.Read(ref watchedUntil) || now < Volatile.Read(ref dueAt))
        {
            return false;
        }

        Volatile.Write(ref dueAt, now + interval);
        return true;
    }

    // A copy of the figures, so that the frame's buffers die young.
    private readonly record struct Summary(
        Mode Mode,
        long Sample,
        int Bytes,
        bool FcsOk,
        double SnrDb,
        double EvmDb,
        double CfoHz,
        double LevelDb
    )
    {
        public FrameRow Row() =>
            new(
                WithoutMaps(Mode.ToString()),
                Sample,
                Bytes,
                FcsOk,
                Rounded(SnrDb),
                Rounded(EvmDb),
                Rounded(CfoHz),
                Rounded(LevelDb)
            );
    }

    // In mixed traffic a panel stays with its mode, instead of flickering, until that goes quiet or others carry more bytes.
    private sealed class Display
    {
        private const int LongestLeadInFrames = 20;

        private long seenAt;
        private int leadInBytes;

        public ConstellationMeter Meter { get; } = new();

        public void Add(ConstellationSample sample, ReceivedFrame frame, long now)
        {
            if (sample.Name != Meter.Shown?.Name)
            {
                leadInBytes -= frame.Psdu.Length;
                if (leadInBytes >= 0 && now < seenAt + QuietMilliseconds)
                {
                    return;
                }

                leadInBytes = 0;
            }

            seenAt = now;
            leadInBytes = Math.Min(leadInBytes + frame.Psdu.Length, LongestLeadInFrames * frame.Psdu.Length);
            Meter.Add(sample, frame.Constellation.Span);
        }
    }
}
