using System.Runtime.InteropServices;
using System.Text.Json;
using Radio.Phy;

namespace Radio.Host.Tests;

public sealed class RecordingCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    // Two frames at 40 MS/s, with Q before I. The radio is retuned between them, a minute later.
    public RecordingCommandTests()
    {
        Iq[] frame = new Transmitter().Transmit(Mode.Parse("ht40-mcs1"), Fcs.Append(new byte[40]));
        var samples = new Iq[8000];
        frame.CopyTo(samples, 400);
        frame.CopyTo(samples, 4400);
        samples = [.. samples.Select(sample => new Iq(sample.Q, sample.I))];
        File.WriteAllBytes(folder.PathOf("a.sigmf-data"), MemoryMarshal.AsBytes(samples.AsSpan()));
        folder.Write(
            "a.sigmf-meta",
            """
            {"global": {"core:datatype": "cf32_le", "core:sample_rate": 40e6}, "captures": [
              {"core:sample_start": 0, "core:frequency": 2422e6, "core:datetime": "2024-01-31T12:00:00Z"},
              {"core:sample_start": 4000, "core:frequency": 5190e6, "core:datetime": "2024-01-31T12:01:00Z"}]}
            """
        );
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EachFrameHasItsCapturesFrequencyAndTime()
    {
        JsonElement[] frames = Radio("decode a.sigmf-meta --swap-iq --json --annotations b.sigmf-meta --pcap a.pcapng")
            .JsonLines();
        Assert.Equal([2422e6, 5190e6], frames.Select(frame => frame.GetProperty("frequency_hz").GetDouble()));
        Assert.Equal(
            ["2024-01-31T12:00:00.00001Z", "2024-01-31T12:01:00.00001Z"],
            frames.Select(frame => frame.GetProperty("time").GetString())
        );
        JsonElement marks = JsonElement
            .Parse(File.ReadAllText(folder.PathOf("b.sigmf-meta")))
            .GetProperty("annotations");
        Assert.Equal(
            [2402e6, 5170e6],
            marks.EnumerateArray().Select(mark => mark.GetProperty("core:freq_lower_edge").GetDouble())
        );
        AssertCaptured("a.pcapng");
    }

    [Fact]
    public void TheDaemonTakesTheRecordingsRateFrequenciesAndTimes()
    {
        ChildResult daemon = Radio("daemon --iq-in file://a.sigmf-meta?swap-iq --pcap a.pcapng --http off");
        Assert.True(daemon.ExitCode == 0, daemon.Errors);
        AssertCaptured("a.pcapng");
    }

    // A packet's time is two words, the high one first. Radiotap's channel starts with its frequency in MHz.
    private void AssertCaptured(string name)
    {
        ReadOnlySpan<byte> capture = File.ReadAllBytes(folder.PathOf(name));
        foreach ((long second, ushort megahertz) in ((long, ushort)[])[(1_706_702_400, 2422), (1_706_702_460, 5190)])
        {
            long time = second * 1_000_000_000 + 10_000;
            int packet = capture.IndexOf([
                .. BitConverter.GetBytes((uint)(time >> 32)),
                .. BitConverter.GetBytes((uint)time),
            ]);
            Assert.True(packet > 0, $"No packet has the time {time}.");
            Assert.True(
                capture.Slice(packet, 48).IndexOf(BitConverter.GetBytes(megahertz)) > 0,
                $"It is not on {megahertz} MHz."
            );
        }
    }

    private ChildResult Radio(string command) => ChildProcess.RunRadio(folder.Root, command.Split(' '));
}
