using System.Runtime.InteropServices;
using Radio.Phy;

namespace Radio.Host.Speed;

/// <summary>A busy channel to time the transmitter and receiver on: different frames of one mode, close together, in noise.</summary>
internal sealed class FrameStream
{
    public const int DefaultPsduLength = 1500;
    public const double DefaultSnrDb = 30;
    public const int Gap = 400;

    // Enough frames that branch predictors cannot learn them, and blocks as long as a radio's driver gives.
    private const int LeastSamples = 1 << 18;
    private const int LeastFrames = 8;
    private const int BlockLength = 8192;

    private readonly Mode mode;
    private readonly int frameLength;
    private readonly int period;
    private readonly byte[][] psdus;

    /// <exception cref="BadInputException">The PSDU does not fit the mode.</exception>
    public FrameStream(Mode mode, int psduLength = DefaultPsduLength, double snrDb = DefaultSnrDb, int gap = Gap)
    {
        this.mode = mode;
        frameLength = Transmitter.SampleCount(mode, psduLength);
        period = gap + frameLength;
        psdus = new byte[Math.Max(LeastFrames, LeastSamples / period)][];
        Samples = new Iq[psdus.Length * period];

        var random = new SeededRandom(1);
        var transmitter = new Transmitter();
        for (int frame = 0; frame < psdus.Length; frame++)
        {
            psdus[frame] = new byte[psduLength];
            random.Fill(psdus[frame]);
            Fcs.Write(psdus[frame]);
            transmitter.Transmit(mode, psdus[frame], Samples.AsSpan(frame * period + gap / 2));
        }

        AddNoise(Samples, Decibels.ToPower(-snrDb));
    }

    public Iq[] Samples { get; }

    public int Frames => psdus.Length;

    /// <summary>An idle channel at 20 MS/s: noise of unit power on top of <paramref name="dc"/>.</summary>
    public static Iq[] Noise(Iq dc)
    {
        var samples = new Iq[LeastSamples];
        Array.Fill(samples, dc);
        AddNoise(samples, 1);
        return samples;
    }

    /// <summary>One receiver takes the samples over and over, as an endless stream.</summary>
    public static Workload Receiving(Iq[] samples, ReceiverOptions options)
    {
        var receiver = new Receiver(options, _ => { });
        return new Workload(samples.Length, () => Push(receiver, samples));
    }

    public Workload Receiving() => Receiving(Samples, Options());

    /// <summary>Counts the samples of the frames, not of the gaps.</summary>
    public Workload Transmitting()
    {
        var transmitter = new Transmitter();
        var frame = new Iq[frameLength];
        return new Workload((long)Frames * frameLength, () =>
            Array.ForEach(psdus, psdu => transmitter.Transmit(mode, psdu, frame))
        );
    }

    /// <summary>How many frames come back with the bytes that were sent. A speed means little without it.</summary>
    public int CountDelivered()
    {
        int delivered = 0;
        var receiver = new Receiver(Options(), frame =>
            delivered +=
                frame.FcsOk && frame.Psdu.Span.SequenceEqual(psdus[Math.Clamp(frame.Sample / period, 0, Frames - 1)])
                    ? 1
                    : 0
        );
        Push(receiver, Samples);
        receiver.Flush();
        return delivered;
    }

    private static void AddNoise(Span<Iq> samples, double power) =>
        new SeededRandom(2).AddGaussian(MemoryMarshal.Cast<Iq, float>(samples), (float)Math.Sqrt(power / 2));

    private static void Push(Receiver receiver, ReadOnlySpan<Iq> samples)
    {
        for (int start = 0; start < samples.Length; start += BlockLength)
        {
            receiver.Push(samples.Slice(start, Math.Min(BlockLength, samples.Length - start)));
        }
    }

    private ReceiverOptions Options() => new() { SampleRate = mode.Bandwidth, Bandwidth = mode.Bandwidth };
}
