using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Files.Tests;

public sealed class IqFileTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.cf32", "0000003f000080bf", 0.5, -1)]
    [InlineData("a.CS16", "00400080", 0.5, -1)]
    [InlineData("a.sc16", "00400080", 0.5, -1)]
    [InlineData("a.cs8", "4080", 0.5, -1)]
    [InlineData("a.cu8", "ff00", 127.5 / 128, -127.5 / 128)]
    public void ARawFileHasTheFormatOfItsExtension(string name, string hex, float i, float q)
    {
        Assert.Equal([new Iq(i, q)], ReadAll(Save(name, Convert.FromHexString(hex))));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("a.cf32", null, 0)]
    [InlineData("a.cs16", null, 1 / 65536.0)]
    [InlineData("a.cs8", null, 1 / 256.0)]
    [InlineData("a.cu8", null, 1 / 256.0)]
    [InlineData("a.wav", null, 1 / 65536.0)]
    [InlineData("a.wav", "cf32", 0)]
    [InlineData("a.wav", "cu8", 1 / 256.0)]
    [InlineData("a.sigmf-meta", "cs8", 1 / 256.0)]
    [InlineData("a.sigmf", "cs16", 1 / 65536.0)]
    public void WhatIsWrittenIsReadBackToHalfAStep(string name, string? format, double error)
    {
        Iq[] tone = Tone(70001, 0.0123, 0.9f);
        using (
            var writer = new IqFileWriter(
                folder.PathOf(name),
                SampleFormat.FromName(format ?? ""),
                25e6,
                null,
                warnings.Add
            )
        )
        {
            writer.Write(tone.AsSpan(0, 333));
            writer.Flush();
            writer.Write(tone.AsSpan(333));
        }

        using var reader = new IqFileReader(folder.PathOf(name), null, warnings.Add);
        Iq[] read = reader.Take(80000);
        Assert.Equal(tone.Length, read.Length);
        Assert.InRange(
            tone.Zip(read, (a, b) => Math.Max(Math.Abs(a.I - b.I), Math.Abs(a.Q - b.Q))).Max(),
            0,
            error * 1.01
        );
        Assert.Equal(name.StartsWith("a.c", StringComparison.Ordinal) ? null : 25e6, reader.Layout.SampleRate);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("cs16", "ff7f0080")]
    [InlineData("cs8", "7f80")]
    [InlineData("cu8", "ff00")]
    public void IntegersSaturateRatherThanWrap(string format, string hex)
    {
        byte[] bytes = new byte[hex.Length / 2 * 100];
        SampleFormat.Parse(format, "").Encode([.. Enumerable.Repeat(new Iq(1.5f, -7), 100)], bytes);
        Assert.Equal(string.Concat(Enumerable.Repeat(hex, 100)), Convert.ToHexStringLower(bytes));
    }

    [Theory]
    [InlineData("a.cs16", 3, 99)]
    [InlineData("a.wav", 40, 90)]
    [InlineData("a.sigmf-data", 1, 99)]
    public void ATruncatedFileGivesItsWholeSamplesAndAWarning(string name, int cut, int left)
    {
        using (var writer = new IqFileWriter(folder.PathOf(name), SampleFormat.Cs16, 20e6, null, warnings.Add))
        {
            writer.Write(new Iq[100]);
        }

        Assert.Equal(left, ReadAll(Save(name, File.ReadAllBytes(folder.PathOf(name))[..^cut])).Length);
        Assert.Contains("truncated", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("a.wav")]
    [InlineData("a.sigmf-data")]
    public void ARecordingThatWasNeverClosedCanBeRead(string name)
    {
        using var writer = new IqFileWriter(folder.PathOf(name), SampleFormat.Cf32, 20e6, null, warnings.Add);
        writer.Write(Ramp(10));
        Assert.Equal(Ramp(10), ReadAll(folder.PathOf(name)));
    }

    [Fact]
    public void AnExtensible24BitWavWithOtherChunksIsRead()
    {
        Assert.Equal([new Iq(0.5f, -1)], ReadAll(Save("a.wav", Wav(channels: 2))));
        Assert.Contains(
            "two channels",
            Assert.Throws<BadInputException>(() => ReadAll(Save("b.wav", Wav(channels: 1)))).Message
        );
    }

    [Fact]
    public void DamagedWavFilesAreOnlyRefused() =>
        Mutations.AssertOnlyRefusals<BadInputException>(Wav(channels: 2), 1000, bytes => ReadAll(Save("a.wav", bytes)));

    [Fact]
    public void AnEarlierFileIsKept()
    {
        string path = Save("a.cs8", [1, 2]);
        for (int run = 0; run < 2; run++)
        {
            using var writer = new IqFileWriter(path, null, 20e6, null, warnings.Add);
            writer.Write(new Iq[1]);
        }

        Assert.Equal([1, 2], File.ReadAllBytes($"{path}.~1~"));
        Assert.Contains("a.cs8.~2~", warnings[1]);
    }

    [Fact]
    public void AnUnknownExtensionIsReadAsCf32WithAWarningUnlessItIsPlainlySomethingElse()
    {
        Assert.Single(ReadAll(Save("a.bin", new byte[8])));
        Assert.Contains("read as cf32", Assert.Single(warnings));
        Assert.Contains(
            "unpacked",
            Assert.Throws<BadInputException>(() => ReadAll(Save("a.cf32.gz", [0x1F, 0x8B, 8, 0]))).Message
        );

        using var gqrx = new IqFileReader(
            Save("gqrx_20240131_120000_2412000000_25000000_fc.raw", []),
            null,
            warnings.Add
        );
        Assert.Equal((25e6, 2412e6), (gqrx.Layout.SampleRate, gqrx.Layout.Frequency));
    }

    [SkippableFact]
    public async Task APipeTimesOutAndKeepsSamplesThatArriveInPieces()
    {
        string path = folder.PathOf("pipe.cs16");
        using var made = new ChildProcess(ChildProcess.Require("mkfifo"), [path]);
        made.Finish();
        using var resume = new SemaphoreSlim(0);
        Task writing = Eventually.InBackground(() =>
        {
            using Stream pipe = UserFiles.Create(path, "pipe", warnings.Add);
            pipe.Write([.. new byte[12], 0x00, 0x40, 0x00]);
            resume.Wait();
            pipe.Write([0x80]);
        });
        using var reader = new IqFileReader(path, null, warnings.Add);
        reader.Take(3);
        Assert.Equal(default, reader.Read(new Iq[1], Moment));
        resume.Release();
        Assert.Equal([new Iq(0.5f, -1)], reader.Take(2));
        await writing;
        Assert.Empty(warnings);
    }

    private static byte[] Wav(byte channels) =>
        [
            .. "RIFF\0\0\0\0WAVE"u8,
            .. "JUNK"u8,
            3,
            0,
            0,
            0,
            1,
            2,
            3,
            0,
            .. "fmt "u8,
            40,
            0,
            0,
            0,
            0xFE,
            0xFF,
            channels,
            0,
            0x00,
            0x2D,
            0x31,
            0x01,
            0,
            0,
            0,
            0,
            6,
            0,
            24,
            0,
            22,
            0,
            24,
            0,
            3,
            0,
            0,
            0,
            1,
            .. new byte[15],
            .. "data"u8,
            6,
            0,
            0,
            0,
            0,
            0,
            0x40,
            0,
            0,
            0x80,
            .. "LIST"u8,
            4,
            0,
            0,
            0,
            9,
            9,
            9,
            9,
        ];

    private string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(folder.PathOf(name), bytes);
        return folder.PathOf(name);
    }

    private Iq[] ReadAll(string path)
    {
        using var reader = new IqFileReader(path, null, warnings.Add);
        return reader.Take(200);
    }
}
