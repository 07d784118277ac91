using System.Numerics.Tensors;
using Radio.Channels;
using Radio.Link;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Phy.Waveform;
using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>The transmitting side: frames in turn → level → measurement → built-in channel, if any → sink.</summary>
internal sealed class ScheduleSender
{
    // Frames lie 16 µs apart, the standard's short interframe space.
    private const double HalfGapSeconds = 8e-6;
    private const int BatchSamples = 1 << 15;
    private const int BoundaryCopies = 3;

    // Silence around a marker, in half gaps: its strength must not disturb the frames beside it, and it pushes the marker through filters.
    private const int MarkerSilence = 8;

    // Markers must outlive the frames that they count: 6 Mbit/s needs about 0 dB, and the rest is for fades.
    private const double LowestMarkerSnrDb = 20;

    private readonly IReadOnlyList<ArmRecord> arms;
    private readonly ISampleSink sink;
    private readonly FrameSchedule schedule;
    private readonly SampledTransmitter transmitter;
    private readonly BuiltInChannel? channel;
    private readonly Mode markerMode;
    private readonly int halfGap;
    private readonly int markerRoom;
    private readonly byte[] psdu;
    private Iq[] burst;
    private Iq[] batch;
    private ExperimentPlan plan;
    private ulong fingerprint;
    private int batched;
    private long position;
    private long lastMarker;
    private int markersInBlock;
    private double markerLevelDb;

    public ScheduleSender(ExperimentPlan plan, IReadOnlyList<ArmRecord> arms, ISampleSink sink)
    {
        this.plan = plan;
        this.arms = arms;
        this.sink = sink;
        fingerprint = plan.Fingerprint;
        schedule = new(plan);
        Sampling sampling = plan.Sampling;
        transmitter = new(sampling) { Filler = plan.Filler };
        psdu = new byte[plan.Payload];
        markerMode = FrameFormats.MostRobustMode(plan.Bandwidth);
        markerLevelDb = -plan.BackOffDb;
        if (plan.Channel is not null)
        {
            // The noise is given for the channel's width, and fills the whole sampled band.
            double noise = Decibels.ToPower(ExperimentPlan.BuiltInNoiseDb) * sampling.Ratio;
            ChannelSettings settings = plan.Channel with
            {
                AmplifierBackOffDb = plan.Amplify ? arms[0].Drive!.BackOffDb : plan.Channel.AmplifierBackOffDb,
            };
            channel = new(settings, sampling.SampleRate, plan.Seed) { NoisePower = noise };
        }

        // A frame's echoes must die away before the channel is drawn anew for the next.
        int echoes = (plan.Channel?.Fading?.TapCount(sampling.SampleRate) ?? 0) + SamplingOffset.Delay;
        halfGap = Math.Max((int)(HalfGapSeconds * plan.Bandwidth * sampling.Ratio), echoes);
        int longestMarker = new Marker(default, 0, 0, 0, [.. arms.Select(_ => new SentPower(0, 0, 0, 0))])
            .ToPsdu()
            .Length;
        int longest = plan
            .Arms.Select(arm => transmitter.SampleCount(arm.Mode, plan.Payload))
            .Append(transmitter.SampleCount(markerMode, longestMarker))
            .Max();
        markerRoom = transmitter.SampleCount(markerMode, longestMarker) + 2 * MarkerSilence * halfGap;
        burst = new Iq[longest + 2 * MarkerSilence * halfGap];
        batch = new Iq[BatchSamples + BuiltInChannel.MaxOutputLength(burst.Length)];
    }

    /// <summary>Samples given to the sink.</summary>
    public long SamplesWritten { get; private set; }

    /// <summary>Called after each write with the share of the block that has been sent.</summary>
    public Action<double>? Sent { get; init; }

    public TransmitTotals? Totals { get; init; }

    // Markers count in samples of the channel, since the two ends may run at different rates.
    private long ChannelPosition => (long)Math.Round(position / transmitter.Sampling.Ratio);

    /// <summary>Takes the same plan with its levels settled, which markers name from now on.</summary>
    public void Settle(ExperimentPlan settled) => (plan, fingerprint) = (settled, settled.Fingerprint);

    /// <summary>Sends a boundary and then the block's frames, and returns what was measured on each arm.</summary>
    public SentPower[] SendBlock(
        long block,
        double levelDb,
        int turns,
        IReadOnlyList<SentPower> previous,
        CancellationToken cancel
    )
    {
        markersInBlock = 0;
        if (channel is not null)
        {
            channel.SignalPower = Decibels.ToPower(levelDb);
            markerLevelDb = Math.Max(levelDb, ExperimentPlan.BuiltInNoiseDb + LowestMarkerSnrDb);
        }

        AddMarkers(MarkerKind.Boundary, block, previous, cancel);
        PowerMeter[] meters = [.. arms.Select(_ => new PowerMeter())];
        float[] gains = [.. arms.Select(arm => (float)Decibels.ToAmplitude(levelDb + arm.ScaleDb))];
        Span<int> order = stackalloc int[arms.Count];
        for (int turn = 0; turn < turns; turn++)
        {
            if (ChannelPosition - lastMarker >= Marker.Interval)
            {
                AddMarkers(MarkerKind.Heartbeat, block, [], cancel);
            }

            schedule.Order(block, turn, order);
            foreach (int arm in order)
            {
                if (WriteIfFull(cancel))
                {
                    Sent?.Invoke((double)turn / turns);
                }

                var id = new FrameId(block, turn, arm);
                int scramblerState = schedule.Write(id, psdu);
                AddFrame(id, plan.Arms[arm].Mode, psdu, scramblerState, gains[arm], meters[arm]);
            }
        }

        return [.. meters.Select(meter => meter.Read(levelDb))];
    }

    /// <summary>Adds a boundary and one frame in each mode, and returns the power of each over the level.</summary>
    public double[] SendTurn(BurstOrder order, IReadOnlyList<Mode> modes, CancellationToken cancel)
    {
        // Nothing is written until all are made, since a new mode may first have to build its tables.
        MakeRoom([.. modes.Select(mode => transmitter.SampleCount(mode, order.Length) + 2 * halfGap)]);
        AddMarkers(MarkerKind.Boundary, order.Block, [], cancel, write: false);
        PowerMeter[] meters = [.. modes.Select(_ => new PowerMeter())];
        float gain = (float)Decibels.ToAmplitude(order.LevelDb);
        byte[] bytes = new byte[order.Length];
        Span<int> turn = stackalloc int[modes.Count];
        schedule.Order(order.Block, 0, turn);
        foreach (int arm in turn)
        {
            var id = new FrameId(order.Block, 0, arm);
            schedule.Write(id, bytes);
            AddFrame(id, modes[arm], bytes, BurstOrder.ScramblerState(order.Block, arm), gain, meters[arm]);
        }

        return [.. meters.Select(meter => meter.MeanPower / Decibels.ToPower(order.LevelDb))];
    }

    /// <summary>Sends a boundary and ends the burst, so that nothing waits in a buffer.</summary>
    public void SendBoundary(long block, IReadOnlyList<SentPower> previous, bool final, CancellationToken cancel)
    {
        AddMarkers(final ? MarkerKind.Final : MarkerKind.Boundary, block, previous, cancel);
        Write(endOfBurst: true, cancel);
    }

    private void MakeRoom(int[] frameLengths)
    {
        Array.Resize(ref burst, Math.Max(burst.Length, frameLengths.Max()));
        Array.Resize(ref batch, Math.Max(batch.Length, batched + BoundaryCopies * markerRoom + frameLengths.Sum()));
    }

    private void AddFrame(FrameId id, Mode mode, byte[] bytes, int scramblerState, float gain, PowerMeter meter)
    {
        Span<Iq> frame = burst.AsSpan(
            halfGap,
            transmitter.Transmit(mode, bytes, burst.AsSpan(halfGap), scramblerState)
        );
        int clipped = Scale(frame, gain);
        Totals?.AddFrame(mode, frame.Length, clipped);
        meter.Add(frame[transmitter.WithoutFades(mode, frame.Length)], clipped);

        // The arms of a turn share one fading draw, so luck with the fading favours none. Each has its own noise.
        channel?.BeginFrame(id.Key, id.TurnKey);
        Drive(id.Arm);

        AddBurst(frame.Length, halfGap);
    }

    private void AddMarkers(
        MarkerKind kind,
        long block,
        IReadOnlyList<SentPower> previous,
        CancellationToken cancel,
        bool write = true
    )
    {
        int silence = MarkerSilence * halfGap;
        for (int copy = 0; copy < (kind == MarkerKind.Heartbeat ? 1 : BoundaryCopies); copy++)
        {
            _ = write && WriteIfFull(cancel);
            byte[] bytes = new Marker(kind, block, fingerprint, ChannelPosition, previous).ToPsdu();
            Span<Iq> frame = burst.AsSpan(silence, transmitter.Transmit(markerMode, bytes, burst.AsSpan(silence)));
            Scale(frame, (float)Decibels.ToAmplitude(markerLevelDb));
            channel?.BeginFrame(~new FrameId(block, markersInBlock++, 0).Key);
            Drive(arm: 0);
            lastMarker = ChannelPosition;
            AddBurst(frame.Length, silence);
        }
    }

    private void Drive(int arm)
    {
        if (plan.Amplify && channel is not null && arms[arm].Drive is { } drive)
        {
            channel.AmplifierBackOffDb = drive.BackOffDb;
        }
    }

    // The built-in channel has no full scale; anything outside may end in a converter.
    private int Scale(Span<Iq> frame, float gain)
    {
        TensorPrimitives.Multiply(Iq.AsFloats(frame), gain, Iq.AsFloats(frame));
        return channel is null ? FullScale.Limit(frame) : 0;
    }

    private void AddBurst(int frameLength, int silence)
    {
        Span<Iq> samples = burst.AsSpan(0, frameLength + 2 * silence);
        samples[..silence].Clear();
        samples[^silence..].Clear();
        position += samples.Length;
        if (channel is null)
        {
            samples.CopyTo(batch.AsSpan(batched));
        }

        batched += channel?.Process(samples, batch.AsSpan(batched)) ?? samples.Length;
    }

    // Called before each burst: the batch has room for just one past its size.
    private bool WriteIfFull(CancellationToken cancel)
    {
        bool full = batched >= BatchSamples;
        if (full)
        {
            Write(endOfBurst: false, cancel);
        }

        return full;
    }

    private void Write(bool endOfBurst, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        sink.Write(batch.AsSpan(0, batched), endOfBurst, cancel);
        SamplesWritten += batched;
        batched = 0;
    }
}
