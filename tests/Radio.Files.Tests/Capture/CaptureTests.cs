using Radio.Files.Capture;

namespace Radio.Files.Tests;

public sealed class CaptureTests
{
    private static readonly CaptureRecord[] Records =
    [
        new(
            1_700_000_000_123_456_789,
            new byte[] { 1, 2, 3, 4, 5 },
            new Radiotap
            {
                RateMbps = 4.5,
                FrequencyHz = 5890e6,
                BandwidthHz = 10e6,
                SignalDb = 70,
            },
            "legacy-9"
        ),
        new(
            5,
            new byte[] { 6, 7 },
            new Radiotap { Ht = new(7, Wide: true, ShortGuard: true, Ldpc: true), BadFcs = true }
        ),
    ];

    private readonly List<string> warnings = [];

    [Fact]
    public void WhatIsWrittenIsReadBack() =>
        Assert.Equal(
            Records.Select(record =>
                (record.TimeNs, Convert.ToHexString(record.Frame.Span), (Radiotap?)record.Radiotap)
            ),
            Read(Written()).Select(frame => (frame.TimeNs, Convert.ToHexString(frame.Bytes), frame.Radiotap))
        );

    [Fact]
    public void ABigEndianPcapWithAnExtendedMaskAndDriverPaddingIsRead()
    {
        byte[] header = [0x88, 0x01, .. new byte[24]];
        CapturedFrame frame = Assert.Single(
            Read(
                Pcap(
                    127,
                    [
                        0,
                        0,
                        26,
                        0,
                        7,
                        0,
                        0,
                        0x80,
                        0,
                        0,
                        0,
                        0,
                        0xEE,
                        0xEE,
                        0xEE,
                        0xEE,
                        .. new byte[8],
                        0x30,
                        108,
                        .. header,
                        0xEE,
                        0xEE,
                        0xAA,
                    ]
                )
            )
        );
        Assert.Equal([.. header, 0xAA], frame.Bytes);
        Assert.Equal(
            (2_000_003_000, 54, true, true),
            (frame.TimeNs, frame.Radiotap!.RateMbps, frame.Radiotap.HasFcs, frame.Truncated)
        );
    }

    [Fact]
    public void OtherFilesAndLinkTypesAreRefused()
    {
        Assert.Null(Assert.Single(Read(Pcap(105, [1]))).Radiotap);
        Assert.Contains("monitor mode", Assert.Throws<BadInputException>(() => Read(Pcap(1, [1]))).Message);
        Assert.Contains("not a pcap", Assert.Throws<BadInputException>(() => Read([])).Message);
    }

    [Fact]
    public void ATruncatedCaptureGivesItsWholeFramesAndAWarning()
    {
        Assert.Single(Read(Written()[..^5]));
        Assert.Contains("truncated after 1 packets", Assert.Single(warnings));
    }

    [Fact]
    public void APacketsLengthIsLimited()
    {
        Assert.Single(Read(Pcap(105, new byte[CaptureReader.MaxBlockBytes])));
        Assert.Empty(Read(Pcap(105, new byte[CaptureReader.MaxBlockBytes + 1])));
        Assert.Contains("over the limit", Assert.Single(warnings));
    }

    [Fact]
    public void DamagedCapturesAreOnlyRefused()
    {
        Mutations.AssertOnlyRefusals<BadInputException>(Written(), 4000, bytes => Read(bytes));
        Mutations.AssertOnlyRefusals<BadInputException>(
            Pcap(127, [0, 0, 9, 0, 2, 0, 0, 0, 0x20, 0x88, .. new byte[28]]),
            2000,
            bytes => Read(bytes)
        );
    }

    [SkippableFact]
    public void ALivePipeServesEachNewReaderAndNeverHoldsUpTheWriter()
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("pipe");
        using var made = new ChildProcess(ChildProcess.Require("mkfifo"), [path]);
        made.Finish();
        var log = new RecordedLog();
        using var capture = new LiveCapture(path, log.Lines.Enqueue);
        Assert.Equal(
            LiveCapture.QueueLength,
            Enumerable.Range(0, LiveCapture.QueueLength + 1).Count(_ => capture.TryWrite(Records[0]))
        );
        Assert.Equal(1, capture.Dropped);

        for (int readers = 1; readers <= 2; readers++)
        {
            Assert.Equal(Records[0].TimeNs, CaptureReader.Read(path, warnings.Add).First().TimeNs);
            Eventually.True(() => log.Lines.Count == readers, "the reader leave");
        }
    }

    private static byte[] Written()
    {
        var stream = new MemoryStream();
        using var writer = new PcapngWriter(stream);
        Array.ForEach(Records, writer.Write);
        return stream.ToArray();
    }

    private static byte[] Pcap(byte linkType, byte[] packet) =>
        [
            0xA1,
            0xB2,
            0xC3,
            0xD4,
            0,
            2,
            0,
            4,
            .. new byte[15],
            linkType,
            0,
            0,
            0,
            2,
            0,
            0,
            0,
            3,
            .. BitConverter.GetBytes(packet.Length).Reverse(),
            0x7F,
            0,
            0,
            0,
            .. packet,
        ];

    private List<CapturedFrame> Read(byte[] bytes) =>
        [.. CaptureReader.Read(new MemoryStream(bytes), "capture", warnings.Add)];
}
