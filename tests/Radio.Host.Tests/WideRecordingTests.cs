using System.Runtime.InteropServices;
using System.Text.Json;
using Radio.Phy;
using Radio.Phy.Waveform;

namespace Radio.Host.Tests;

/// <summary>A recording at 50 MS/s around 2424 MHz, with frames on Wi-Fi channels 1 and 6 at the same time.</summary>
public sealed class WideRecordingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public WideRecordingTests()
    {
        var samples = new Iq[8000];
        foreach ((double offset, int at) in new[] { (-12e6, 100), (13e6, 700) })
        {
            var frame = new Iq[samples.Length - at];
            var transmitter = new SampledTransmitter(new(50e6, 20e6) { Offset = offset });
            transmitter.Transmit(Mode.Parse("legacy-24"), Fcs.Append(new byte[100]), frame);
            Phy.Kernels.IqKernels.Best.AddScaled(frame, new Iq(0.1f, 0), samples.AsSpan(at));
        }

        File.WriteAllBytes(folder.PathOf("a.cf32"), MemoryMarshal.AsBytes(samples.AsSpan()));
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--offset -12M --offset 13M")]
    [InlineData("--offset all")]
    public void EachFrameIsLoggedOnItsOwnFrequency(string offsets)
    {
        JsonElement[] frames = Run(
                $"decode a.cf32 {offsets} --frequency 2424M --json --pcap a.pcapng --annotations a.sigmf-meta"
            )
            .JsonLines();

        JsonElement metadata = JsonElement.Parse(File.ReadAllText(folder.PathOf("a.sigmf-meta")));
        JsonElement[] marks = [.. metadata.GetProperty("annotations").EnumerateArray()];
        Assert.Equal([-12e6, 13e6], frames.Select(frame => frame.GetProperty("offset_hz").GetDouble()));
        Assert.Equal(2424e6, metadata.GetProperty("captures")[0].GetProperty("core:frequency").GetDouble());
        Assert.Equal([2402e6, 2427e6], marks.Select(mark => mark.GetProperty("core:freq_lower_edge").GetDouble()));
        Assert.Equal([2422e6, 2447e6], marks.Select(mark => mark.GetProperty("core:freq_upper_edge").GetDouble()));
        AssertCaptureHoldsBothChannels();
    }

    [Fact]
    public void TheDaemonReceivesFurtherChannels()
    {
        // Its frequency is that of its own channel.
        const string Flags = "--sample-rate 50M --offset -12M --frequency 2412M --also-receive all --http off";
        ChildResult result = ChildProcess.RunRadio(
            folder.Root,
            $"daemon --iq-in a.cf32 --pcap a.pcapng {Flags}".Split(' ')
        );

        Assert.Equal(0, result.ExitCode);
        AssertCaptureHoldsBothChannels();
    }

    [Theory]
    [InlineData("decode a.cf32 --offset 13M --offset 24M", "at an offset of 24 MHz")]
    [InlineData("decode a.cf32 --offset every", "'every' is neither")]
    [InlineData("decode a.cf32 --offset 12,5M", "with a point")]
    [InlineData("measure a.cf32 --offset all", "one channel at a time")]
    [InlineData("daemon --iq-in a.cf32 --http off --also-receive 24M", "--also-receive: A sample rate")]
    public void AChannelThatCannotBeHadIsRefused(string command, string cause) => Run(command).AssertRefused(cause);

    // Radiotap's channel field: the frequency in MHz, then the flags for OFDM at 2.4 GHz.
    private void AssertCaptureHoldsBothChannels()
    {
        byte[] capture = File.ReadAllBytes(folder.PathOf("a.pcapng"));
        Assert.All([2412, 2437], megahertz =>
            Assert.Equal(1, capture.AsSpan().Count([(byte)megahertz, (byte)(megahertz >> 8), (byte)0xC0, (byte)0]))
        );
    }

    private ChildResult Run(string command) =>
        ChildProcess.RunRadio(folder.Root, $"{command} --sample-rate 50M".Split(' '));
}
