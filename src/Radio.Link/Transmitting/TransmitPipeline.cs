using System.Numerics.Tensors;
using Radio.Phy;
using Radio.Phy.Waveform;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// Packets → frames → back-off and limiting → sink, on one thread. A slow sink holds the packets back in their source's
/// own bounded queue. It starts at once; the source and sink stay their owner's to dispose.
/// </summary>
internal sealed class TransmitPipeline : IDisposable
{
    public const string ModeKey = "mode";
    public const int MaxPacketLength = Mode.MaxPsduLength - Fcs.Length;
    private const int ModesRemembered = 64;

    private readonly ISampleSink? sink;
    private readonly TransmitTotals totals;
    private readonly WarningLog log;
    private readonly Dictionary<Sampling, SampledTransmitter> transmitters = [];
    private readonly Dictionary<string, Mode> modes = [];
    private readonly byte[] psdu = new byte[Mode.MaxPsduLength];
    private readonly CancellationTokenSource abandon = new();
    private readonly Scratch<Iq> burst = new();
    private bool inBurst;
    private volatile TransmitSettings settings;
    private volatile bool stopping;
    private volatile bool draining;

    /// <summary>
    /// With no <paramref name="sink"/>, transmission is off: packets are dropped, so that old ones are not sent when it
    /// comes on.
    /// </summary>
    public TransmitPipeline(
        IPacketSource source,
        ISampleSink? sink,
        TransmitSettings settings,
        TransmitTotals totals,
        WarningLog log
    )
    {
        this.sink = sink;
        this.settings = settings;
        this.totals = totals;
        this.log = log;
        Completion = Worker.Start("radio transmit", () => Run(source));
    }

    public Task Completion { get; }

    /// <summary>A change applies from the next frame.</summary>
    public TransmitSettings Settings
    {
        get => settings;
        set => settings = value;
    }

    /// <summary>Ends after the frame in hand or, with <paramref name="drain"/>, after the packets that are already waiting.</summary>
    public void Stop(bool drain) => (draining, stopping) = (drain, true);

    /// <summary>Gives up on a write that the sink has not taken, and waits for the thread.</summary>
    public void Dispose()
    {
        Stop(drain: false);
        abandon.Cancel();
        Completion.Join();
    }

    private void Run(IPacketSource source)
    {
        while (!stopping || draining)
        {
            // Packets that are already waiting share a burst, since some radios pad each burst by milliseconds.
            if (source.Read(inBurst ? TimeSpan.Zero : Worker.PollInterval) is Packet packet)
            {
                totals.DroppedPackets.Add(TrySend(packet) ? 0 : 1);
            }
            else if (inBurst)
            {
                EndBurst();
            }
            else if (stopping)
            {
                return;
            }
        }

        EndBurst();
    }

    private void EndBurst()
    {
        try
        {
            if (inBurst)
            {
                inBurst = false;
                sink!.Write([], endOfBurst: true, abandon.Token);
            }
        }
        catch (OperationCanceledException) when (abandon.IsCancellationRequested)
        {
            // The owner is about to close the sink or hand it on.
        }
    }

    private bool TrySend(Packet packet)
    {
        if (sink is null)
        {
            log.Warn("dropped a packet, because transmission is off.");
            return false;
        }

        try
        {
            Send(sink, packet, settings);
            return true;
        }
        catch (BadInputException error)
        {
            EndBurst();
            log.Warn($"dropped a packet: {error.Message}");
            return false;
        }
        catch (OperationCanceledException) when (abandon.IsCancellationRequested)
        {
            return false;
        }
    }

    private void Send(ISampleSink output, Packet packet, TransmitSettings current)
    {
        if (packet.Bytes.Length > MaxPacketLength)
        {
            throw new BadInputException($"its {packet.Bytes.Length} bytes are over the limit of {MaxPacketLength}.");
        }

        Mode mode = ModeOf(packet) ?? current.Mode;
        SampledTransmitter transmitter = TransmitterFor(current.SamplingOf(mode));
        Span<byte> bytes = psdu.AsSpan(0, packet.Bytes.Length + Fcs.Length);
        packet.Bytes.Span.CopyTo(bytes);
        Fcs.Write(bytes);

        int length = transmitter.SampleCount(mode, bytes.Length);
        Span<Iq> samples = burst.Take(length + current.Gap);
        Span<Iq> frame = samples[..length];
        transmitter.Transmit(mode, bytes, frame);
        TensorPrimitives.Multiply(
            Iq.AsFloats(frame),
            (float)Decibels.ToAmplitude(-current.BackOffDb),
            Iq.AsFloats(frame)
        );
        int clipped = FullScale.Limit(frame);
        samples[length..].Clear();

        inBurst = true;
        output.Write(samples, endOfBurst: false, abandon.Token);
        totals.AddFrame(mode, length, clipped);
    }

    private SampledTransmitter TransmitterFor(Sampling sampling) =>
        transmitters.TryGetValue(sampling, out SampledTransmitter? known)
            ? known
            : transmitters[sampling] = new(sampling);

    private Mode? ModeOf(Packet packet)
    {
        if (!packet.Metadata.TryGetValue(ModeKey, out object? value))
        {
            return null;
        }

        string text = value as string ?? throw new BadInputException($"its '{ModeKey}' is not text (a PMT symbol).");
        if (!modes.TryGetValue(text, out Mode? mode))
        {
            if (modes.Count == ModesRemembered)
            {
                modes.Clear();
            }

            modes[text] = mode = Mode.Parse(text);
        }

        return mode;
    }
}
