using System.Buffers.Binary;
using System.Text;
using Radio.Streaming;

namespace Radio.Files.Tests;

public sealed class RecordingKindTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0.5,-0.25\n-100,2\n")]
    [InlineData("Capture 7\r\n\r\n\"Q\",\"t\",\"I\"\r\n\"-0.25\",0,0.5\r\n,,\r\n2,1,-1E+2")]
    [InlineData("sep=;\r0,5;\u22120,25;\r-100;2;\r")]
    [InlineData("% MATLAB\n  5e-1   -2.5e-1\n -100    2 # last\n")]
    [InlineData("0.5 - 0.25i\n-1e+2 + 2e+0i\n")]
    [InlineData(" (5e-01+-2.5e-01j)\n(-100+2j)\n")]
    [InlineData("Time (s),I (V),Q [V]\n0,0.5,-0.25\n5e-8,-100,2\n")]
    [InlineData("I,Q\n0.5,(0.25)\n(100),2\n")]
    [InlineData("(0.5, -0.25)\n(-100, 2)\n")]
    [InlineData("name,I,Q\nfirst,0.5,-0.25\nsecond,-100,2\n")]
    [InlineData(",0,1\n0,0.5,-0.25\n1,-100,2\n")]
    [InlineData("0,5\t-0,25\n-100\t2\n")]
    public void TextIsReadAsPeopleSaveIt(string text)
    {
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, new UnicodeEncoding(true, false)])
        {
            Assert.Equal(
                [new(0.5f, -0.25f), new(-100, 2)],
                Read("a.csv", [.. encoding.Preamble, .. encoding.GetBytes(text)])
            );
        }

        Assert.Empty(warnings);
    }

    [Fact]
    public void ABadLineIsNamedAfterTheSamplesBeforeItAndACutOneIsAWarning()
    {
        using var reader = new RecordingReader(folder.Write("a.csv", "1,2\r\n\r\n3,4\r\n5,x\r\n7,8\r\n"));
        var samples = new Iq[10];
        Assert.Equal(2, reader.Read(samples, out _));
        Assert.Contains("line 4", Assert.Throws<BadInputException>(() => reader.Read(samples, out _)).Message);

        Assert.Single(Read("b.csv", "1,2\n3,-"u8.ToArray()));
        Assert.Contains("truncated inside line 2", Assert.Single(warnings));
        Assert.Contains("one sample a line", Refusal("c.csv", Encoding.ASCII.GetBytes(new string('1', 9000))));
    }

    [Fact]
    public void DamagedTextIsOnlyRefused() =>
        Mutations.AssertOnlyRefusals<BadInputException>("t;I;Q\n0;1,5;2\n1 + 2i,(3-4e-1j)\n"u8.ToArray(), 300, bytes =>
            Read("a.csv", bytes)
        );

    [Theory]
    [InlineData("a.csv", "1,2,3\n", "head them I and Q")]
    [InlineData("a.csv", "1\n2\n", "head them I and Q")]
    [InlineData("a.txt", "Some notes\n", "text without samples")]
    [InlineData("a.mat", "MATLAB 7.3 MAT-file", "MATLAB 7.3")]
    [InlineData("a.cf32", "\u0089HDF\r\n\u001A\n", "HDF5")]
    [InlineData("a.tmp", "BLUEEEEIEEEI", "Midas BLUE")]
    [InlineData("a.iq.tar", "a.xml\0\0\0", "iq-tar")]
    [InlineData("a.npy", "\0\0\0\0\0\0\0\0", "no NumPy header")]
    [InlineData("a.sdriq", "0123456789012345678901234567890123456789", "SDRangel header")]
    [InlineData("a.csv", "I,Q\nn/a,0.5\n1,2\n", "no sample in line 2")]
    public void WhatIsNotReadIsRefusedByName(string name, string content, string cause) =>
        Assert.Contains(cause, Refusal(name, Encoding.Latin1.GetBytes(content)));

    // Packed with Python's struct and zlib, after SDRangel's FileRecord::Header: 25 MS/s at 5180 MHz.
    [Theory]
    [InlineData("40787d010087c0340100000000f153650000000010000000000000000836d425", "004000c0")]
    [InlineData("40787d010087c034010000000068e5cf8b01000018000000000000002ca951a3", "000040000000c0ff")]
    public void AnSdrIqFileGivesItsRateFrequencyAndTime(string header, string sample)
    {
        File.WriteAllBytes(folder.PathOf("renamed.bin"), Convert.FromHexString(header + sample));
        using var reader = new IqFileReader(folder.PathOf("renamed.bin"), null, warnings.Add);
        Assert.Equal([new Iq(0.5f, -0.5f)], reader.Take(2));
        Assert.Equal((25e6, 5.18e9), (reader.Layout.SampleRate, reader.Layout.Frequency));
        Assert.Equal(DateTimeOffset.FromUnixTimeSeconds(1_700_000_000), reader.Layout.StartTime);
    }

    [Theory]
    [InlineData(400, 400 + (1L << 32), "LIST\0\0\0\0")]
    [InlineData(400, 400 + (2L << 32), "")]
    [InlineData(400, 800, "")]
    [InlineData(uint.MaxValue, 5L << 30, "")]
    public void AWavFileIsReadPastItsStatedLength(long stated, long real, string trailer)
    {
        string path = folder.PathOf("a.wav");
        using (FileStream file = File.Create(path))
        {
            WavHeader.Write(file, SampleFormat.Cs16, 20e6, stated);
            if (stated == uint.MaxValue)
            {
                byte[] sizes = [.. "ds64"u8, 28, .. new byte[31]];
                BinaryPrimitives.WriteInt64LittleEndian(sizes.AsSpan(16), real);
                byte[] plain = new byte[WavHeader.Length];
                file.Position = 0;
                file.ReadExactly(plain);
                file.Position = 0;
                file.Write([.. "RF64"u8, .. plain[4..12], .. sizes, .. plain[12..]]);
            }

            // The samples are a hole, which takes no room on the disk.
            file.SetLength(file.Position + real);
            file.Position = file.Length;
            file.Write(Encoding.ASCII.GetBytes(trailer));
        }

        using var reader = new IqFileReader(path, null, warnings.Add);
        Assert.Equal((real, trailer.Length), (reader.Layout.DataBytes, reader.Layout.TrailingBytes));
        Assert.Equal(real == 800 ? 1 : 0, warnings.Count);
    }

    [Fact]
    public void EachCaptureHasItsOwnTimeAndFrequencyOrFollowsOn()
    {
        CaptureSegment[] captures =
        [
            new(0) { Frequency = 1e9 },
            new(100) { GlobalIndex = 150 },
            new(200) { Frequency = 2e9, Time = DateTimeOffset.FromUnixTimeSeconds(7) },
        ];
        var inFile = new RecordingTimeline(captures, 1e6, DateTimeOffset.UnixEpoch);
        Assert.Equal(new(160_000, false, 1e9), inFile.At(110, 20));
        Assert.Equal(new(6_999_999_000, true, 2e9), inFile.At(199, 20));

        var withLost = new RecordingTimeline(captures, 1e6, DateTimeOffset.UnixEpoch, countLost: true);
        Assert.Equal(new(210_000, false, 1e9), withLost.At(210, 20));
        Assert.Equal(new(7_000_010_000, true, 2e9), withLost.At(260, 20));
    }

    private Iq[] Read(string name, byte[] bytes)
    {
        File.WriteAllBytes(folder.PathOf(name), bytes);
        using var reader = new IqFileReader(folder.PathOf(name), null, warnings.Add);
        return reader.Take(100);
    }

    private string Refusal(string name, byte[] bytes) =>
        Assert.Throws<BadInputException>(() => Read(name, bytes)).Message;
}
