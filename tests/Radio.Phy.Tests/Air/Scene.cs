using Radio.Channels;

namespace Radio.Phy.Tests.Air;

/// <summary>A stretch of air that a test fills with frames and faults, and then hands to a receiver.</summary>
internal sealed class Scene(int seed = 1, double sampleRate = 20e6)
{
    private readonly Transmitter transmitter = new();
    private SeededRandom random = new(seed);

    public List<Iq> Samples { get; private set; } = [];

    public List<string> Sent { get; } = [];

    public List<int> Starts { get; } = [];

    public ReceiverCounters? Counters { get; private set; }

    public static string Hex(ReceivedFrame frame) => Convert.ToHexStringLower(frame.Psdu.Span);

    public static List<ReceivedFrame> Receive(
        ReadOnlySpan<Iq> samples,
        ReceiverOptions options,
        int block,
        out ReceiverCounters counters
    )
    {
        var frames = new List<ReceivedFrame>();
        var receiver = new Receiver(options, frames.Add);
        for (int first = 0; first < samples.Length; first += block)
        {
            receiver.Push(samples.Slice(first, Math.Min(block, samples.Length - first)));
        }

        receiver.Flush();
        counters = receiver.Counters;
        return frames;
    }

    public byte[] NextPsdu(int length)
    {
        byte[] payload = new byte[length - 4];
        random.Fill(payload);
        return Fcs.Append(payload);
    }

    public Scene Gap(int length) => Add(new Iq[length]);

    /// <summary>Adds samples at the end or, over what is there, from <paramref name="at"/>.</summary>
    public Scene Add(IEnumerable<Iq> samples, int? at = null)
    {
        int position = at ?? Samples.Count;
        foreach (Iq sample in samples)
        {
            if (position == Samples.Count)
            {
                Samples.Add(default);
            }

            Samples[position++] += sample;
        }

        return this;
    }

    public Scene Frame(string mode, int length, double levelDb = 0, int? at = null)
    {
        byte[] psdu = NextPsdu(length);
        Sent.Add(Convert.ToHexStringLower(psdu));
        Starts.Add(at ?? Samples.Count);
        Iq gain = Iq.Rotation(random.NextDouble() * Math.Tau) * (float)Decibels.ToAmplitude(levelDb);
        return Add(transmitter.Transmit(Mode.Parse(mode), psdu).Select(sample => sample * gain), at);
    }

    public Scene Frames(string mode, int length, int count, int gap = 400)
    {
        for (int i = 0; i < count; i++)
        {
            Gap(gap).Frame(mode, length);
        }

        return Gap(gap);
    }

    public Scene Change(Func<Iq, int, Iq> change)
    {
        Samples = [.. Samples.Select(change)];
        return this;
    }

    /// <summary>
    /// Passes the air through the built-in channel, with a new fading draw for each frame. SNR is for a frame at 0 dB.
    /// </summary>
    public Scene Through(double snrDb, string settings = "awgn")
    {
        var channel = new BuiltInChannel(ChannelSettings.Parse(settings), sampleRate, seed)
        {
            NoisePower = Decibels.ToPower(-snrDb),
        };
        int[] cuts = [0, .. Starts.Skip(1).Select(start => start - 100), Samples.Count];
        Iq[] input = [.. Samples];
        Samples = [];
        for (int frame = 0; frame + 1 < cuts.Length; frame++)
        {
            channel.BeginFrame(frame);
            var output = new Iq[BuiltInChannel.MaxOutputLength(cuts[frame + 1] - cuts[frame])];
            Samples.AddRange(output.AsSpan(0, channel.Process(input.AsSpan(cuts[frame]..cuts[frame + 1]), output)));
        }

        return this;
    }

    public Scene Noise(double snrDb)
    {
        random.AddGaussian(
            Iq.AsFloats(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(Samples)),
            (float)Math.Sqrt(Decibels.ToPower(-snrDb) / 2)
        );
        return this;
    }

    public List<ReceivedFrame> Receive(ReceiverOptions? options = null, int block = 5000)
    {
        List<ReceivedFrame> frames = Receive(
            [.. Samples],
            options ?? new() { SampleRate = sampleRate, Bandwidth = sampleRate },
            block,
            out ReceiverCounters counters
        );
        Counters = counters;
        return frames;
    }

    public int CountDelivered() => Receive().Select(Hex).Intersect(Sent).Count();

    public void AssertAllDelivered() => Assert.Equal(Sent, Receive().Select(Hex));
}
