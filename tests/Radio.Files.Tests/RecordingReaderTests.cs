using static Radio.Tests.Support.Streams;

namespace Radio.Files.Tests;

public sealed class RecordingReaderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ReadsStopAtGapsAndTellTheirSize()
    {
        string path = folder.PathOf("air.sigmf-meta");
        using (var writer = new IqFileWriter(path, null, 25e6, 2.4e9, Assert.Fail))
        {
            writer.Write(Ramp(150));
            writer.MarkGap(1000);
            writer.Write(Ramp(20, 150));
            writer.MarkGap(0);
            writer.Write(Ramp(30, 170));
        }

        using var recording = new RecordingReader(path);
        var block = new Iq[100];
        List<Iq> samples = [];
        List<(int, long?)> reads = [];
        while (recording.Read(block, out long? lost) is > 0 and int count)
        {
            samples.AddRange(block[..count]);
            reads.Add((count, lost));
        }

        Assert.Equal((25e6, 2.4e9), (recording.SampleRate, recording.Frequency));
        Assert.Equal([(100, null), (50, null), (20, 1000), (30, 0)], reads);
        Assert.Equal(Ramp(200), samples);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void ARawFileThatIsCutShortIsReadWithAWarning()
    {
        File.WriteAllBytes(folder.PathOf("air.cs16"), [0, 0x40, 0, 0xC0, 1]);
        using var recording = new RecordingReader(folder.PathOf("air.cs16"));
        var block = new Iq[10];

        Assert.Equal(1, recording.Read(block, out _));
        Assert.Equal(0, recording.Read(block, out _));
        Assert.Equal(new Iq(0.5f, -0.5f), block[0]);
        Assert.Null(recording.SampleRate);
        Assert.Contains("truncated", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void AMissingFileIsBadInput() =>
        Assert.Throws<BadInputException>(() => new RecordingReader(folder.PathOf("none.sigmf-meta")));
}
