using System.Runtime.InteropServices;
using Radio.Files;
using Radio.Phy;
using Radio.Phy.Waveform;
using Radio.Streaming;

namespace Radio.Link.Tests;

public sealed class FormatHintTests
{
    private static readonly RecordingLayout Raw = new(SampleFormat.Cf32) { IsRaw = true };

    [Theory]
    [InlineData("cf32", 700_000, 300_000, "frames appear with --sample-rate 25M.")]
    [InlineData("cf32", 700_000, 0, "frames appear with --sample-rate 25M.")]
    [InlineData("cs16", 1_200_000, 600_000, "frames appear with --format cs16 and --sample-rate 25M.")]
    [InlineData("cf64", 1000, 1000, "frames appear with --format cf64 and --sample-rate 25M.")]
    public void AFrameIsFoundWhereverItLies(string format, int before, int after, string hint)
    {
        Iq[] samples = [.. new Iq[before], .. Frame(25e6), .. new Iq[after]];
        new SeededRandom(1).AddGaussian(Iq.AsFloats(samples.AsSpan()), 0.01f);
        Assert.Equal(hint, Hint(samples, Raw, new(), SampleFormat.Parse(format, "")));
    }

    [Fact]
    public void ANarrowChannelIsNotBlamedOnARateThatTheRecordingStates()
    {
        Iq[] narrow = Frame(40e6);
        var stated = new RecordingLayout(SampleFormat.Cf32) { SampleRate = 20e6 };
        Assert.Equal("frames appear with --bandwidth 10M (802.11p).", Hint(narrow, stated, new()));
        Assert.EndsWith("or for ordinary Wi-Fi with --sample-rate 40M.", Hint(narrow, Raw, new()));
        Assert.EndsWith("25M, although the recording says 20 MS/s.", Hint(Frame(25e6), stated, new()));
    }

    [Theory]
    [InlineData(12e6, "12M")]
    [InlineData(-7.5e6, "-7.5M")]
    public void AChannelOffCentreIsFound(double offset, string flag)
    {
        Iq[] moved = [.. Frame(50e6).Select((sample, n) => sample * Iq.Rotation(Math.Tau * offset / 50e6 * n))];
        var stated = new RecordingLayout(SampleFormat.Cf32) { SampleRate = 50e6 };
        Assert.Equal($"frames appear with --offset {flag}.", Hint(moved, stated, new() { SampleRate = 50e6 }));
    }

    [Fact]
    public void AChannelOffCentreAtAnUnknownRateIsAlsoNamedAsOrdinaryWiFi()
    {
        Iq[] moved = [.. Frame(50e6).Select((sample, n) => sample * Iq.Rotation(Math.Tau * 12 / 50 * n))];
        Assert.EndsWith("with --sample-rate 50M and --offset 12M.", Hint(moved, Raw, new()));
    }

    [Fact]
    public void HintsNameAMirroredSpectrumAndSayNothingOfPlainNoise()
    {
        Assert.Contains("with --swap-iq:", Hint([.. Frame(20e6).Select(sample => sample.Conjugate)], Raw, new()));

        var random = new SeededRandom(1);
        var noise = new Iq[5000];
        Assert.Contains("zeros", Hint(noise, Raw, new()));
        random.AddGaussian(Iq.AsFloats(noise.AsSpan()), 0.1f);
        Assert.Null(Hint(noise, Raw, new()));
        random.Fill(MemoryMarshal.AsBytes(noise.AsSpan()));
        Assert.Contains("another --format", Hint(noise, Raw, new()));
    }

    private static Iq[] Frame(double sampleRate)
    {
        var mode = Mode.Parse("legacy-6");
        byte[] psdu = Fcs.Append(new byte[60]);
        var transmitter = new SampledTransmitter(new(sampleRate, mode.Bandwidth));
        var samples = new Iq[transmitter.SampleCount(mode, psdu.Length) + 1000];
        transmitter.Transmit(mode, psdu, samples.AsSpan(500));
        return [.. samples.Select(sample => sample * 0.2f)];
    }

    private static string? Hint(
        Iq[] samples,
        RecordingLayout layout,
        ReceiverOptions receiver,
        SampleFormat? stored = null
    )
    {
        SampleFormat format = stored ?? layout.Format;
        byte[] bytes = new byte[samples.Length * format.BytesPerSample];
        format.Encode(samples, bytes);
        var hints = new FormatHints(layout, receiver, swapped: false);
        hints.Watch(bytes);
        return hints.Find(CancellationToken.None);
    }
}
