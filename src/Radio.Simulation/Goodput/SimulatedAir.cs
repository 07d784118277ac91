using System.Numerics.Tensors;
using Radio.Adaptation;
using Radio.Channels;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Simulation.Goodput;

/// <summary>
/// The radio's own transmitter and receiver, joined by the built-in channel. The receiver gets nothing but the samples.
/// For one thread.
/// </summary>
internal sealed class SimulatedAir
{
    private const long DataStream = 0x_600D_0002;

    // Noise on each side of a frame, in samples at 20 MS/s. It also holds the longest echo.
    private const int Margin = 200;

    private readonly Transmitter transmitter = new();
    private readonly BuiltInChannel channel;
    private readonly Receiver receiver;
    private readonly ChannelReporter reporter;
    private readonly List<ReceivedFrame> heard = [];
    private readonly Scratch<byte> bytes = new();
    private readonly Scratch<Iq> sent = new();
    private readonly Scratch<Iq> received = new();
    private readonly long seed;
    private readonly int margin;

    public SimulatedAir(ChannelSettings settings, Layout layout, long seed)
    {
        double rate = layout.Tones.Bandwidth;
        var maps = new MapMemory();
        var options = new ReceiverOptions
        {
            SampleRate = rate,
            Bandwidth = rate,
            IncludeBadFcs = true,
            Maps = maps,
        };
        (this.seed, margin) = (seed, Margin * layout.Tones.WidthFactor + (settings.Fading?.TapCount(rate) ?? 0));
        (receiver, reporter) = (new(options, heard.Add), new(maps));
        channel = new(settings, rate, seed) { NoisePower = 1 };
    }

    /// <summary>What the receiver was given of the last frame.</summary>
    public ReadOnlySpan<Iq> LastSamples => received.Items[..LastLength];

    private int LastLength { get; set; }

    public FrameFate Send(Mode mode, int length, in AirSlot slot)
    {
        Span<byte> psdu = bytes.Take(length);
        new SeededRandom(seed, slot.Frame, DataStream).Fill(psdu);
        Fcs.Write(psdu);

        Span<Iq> samples = sent.Take(Transmitter.SampleCount(mode, length) + 2 * margin);
        Span<float> frame = Iq.AsFloats(samples[margin..^margin]);
        samples[..margin].Clear();
        samples[^margin..].Clear();
        int count = transmitter.Transmit(mode, psdu, samples[margin..]);
        double power = TensorPrimitives.SumOfSquares(frame) / count;

        // The level falls against fixed noise, as on a radio.
        channel.SignalPower = Decibels.ToPower(slot.SnrDb);
        TensorPrimitives.Multiply(frame, (float)Math.Sqrt(channel.SignalPower), frame);
        channel.BeginFrame(slot.Frame, slot.FadingDraw, slot.Seconds);
        LastLength = channel.Process(samples, received.Take(BuiltInChannel.MaxOutputLength(samples.Length)));

        heard.Clear();
        receiver.Push(LastSamples);
        receiver.Flush();
        ReceivedFrame? ours = heard.Find(found => found.Quality is not null);
        bool delivered = ours is not null && ours.Psdu.Span.SequenceEqual(psdu);
        return new(delivered, length, count / mode.Bandwidth, power, ours is null ? null : reporter.Observe(ours));
    }
}

/// <param name="Frame">Decides the data and the noise.</param>
/// <param name="FadingDraw">Decides the channel.</param>
/// <param name="Seconds">For which that channel has been moving.</param>
/// <param name="SnrDb">The mean, over all fading draws.</param>
internal readonly record struct AirSlot(long Frame, long FadingDraw, double Seconds, double SnrDb);
