using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using Radio.Files.Capture;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link.Tests;

public sealed class TransceiverTests : IDisposable
{
    private static readonly LinkSettings Usual = new(new(), new(Mode.Parse("pas"), 20e6, BackOffDb: 12, Gap: 400))
    {
        DropWhenFull = false,
    };
    private static readonly TestStream Stream = new(20, ("legacy-24", 200), ("pas", 200));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheRecordingAndTheCaptureHoldWhatWasReceived()
    {
        const int At = 8000,
            Lost = 3000;
        LinkSettings settings = Usual with
        {
            Record = new(folder.PathOf("air.sigmf-data"), "--record"),
            Pcap = new(folder.PathOf("air.pcapng"), "--pcap"),
            Frequency = 2.412e9,
        };
        var source = new ArraySource(Stream.Samples) { BeforeRead = position => position == At ? Lost : 0 };
        using var link = new Transceiver(
            settings,
            new(new BurstList(), source, new PacketList()),
            monitor: null,
            NullLogger.Instance
        );
        Eventually.True(() => source.Position == Stream.Samples.Length, "the stream read");
        link.Close(CancellationToken.None);

        var whole = Stream.Frames.Where(frame => frame.End <= At || frame.Start >= At + Lost).ToArray();
        Assert.Equal(
            whole.Select(frame => frame.Psdu),
            CaptureReader
                .Read(folder.PathOf("air.pcapng"), Assert.Fail)
                .Select(frame => Convert.ToHexString(frame.Bytes))
        );
        Assert.Equal(
            [.. Stream.Samples[..At], .. Stream.Samples[(At + Lost)..]],
            MemoryMarshal.Cast<byte, Iq>(File.ReadAllBytes(folder.PathOf("air.sigmf-data"))).ToArray()
        );

        JsonElement metadata = JsonElement.Parse(File.ReadAllText(folder.PathOf("air.sigmf-meta")));
        Assert.Equal(
            (At + Lost, 2.412e9),
            (
                metadata.GetProperty("captures")[1].GetProperty("core:global_index").GetInt32(),
                metadata.GetProperty("captures")[1].GetProperty("core:frequency").GetDouble()
            )
        );
        Assert.Equal(
            whole.Select(frame => frame.Start < At ? frame.Start : frame.Start - Lost),
            metadata
                .GetProperty("annotations")
                .EnumerateArray()
                .Select(note => note.GetProperty("core:sample_start").GetInt32()),
            (expected, actual) => Math.Abs(expected - actual) <= 2
        );
    }

    [SkippableFact]
    public void AFullDiskCostsTheRecordingAndNotTheLink()
    {
        Skip.IfNot(File.Exists("/dev/full"), "There is no /dev/full.");
        var source = new ArraySource(Stream.Samples);
        using var link = new Transceiver(
            Usual with
            {
                Record = new("/dev/full", "--record"),
            },
            new(new BurstList(), source, new PacketList()),
            monitor: null,
            NullLogger.Instance
        );
        Eventually.True(() => link.Received.Receiver.Frames == Stream.Frames.Count, "every frame");
        link.Close(CancellationToken.None);

        Assert.Contains("No space left", link.Outputs.Recorder!.Failure);
        Assert.False(link.Completion.IsFaulted);
    }

    [Fact]
    public void PacketsWaitWhileTheStreamsAreLentAndAChangeIsAllOrNothing()
    {
        using var sink = new BurstList();
        using var packets = new PacketList();
        using var link = new Transceiver(
            Usual,
            new(sink, new ArraySource([]), packets),
            monitor: null,
            NullLogger.Instance
        );
        using (Loan loan = link.Lend(transmit: true, receive: true))
        {
            packets.TryWrite(new(new byte[100]));
            Assert.Same(sink, loan.Sink);
            Assert.Throws<RunFailedException>(() => link.Change(new(BackOffDb: 20)));
            Assert.Empty(sink.Bursts);
        }

        Eventually.True(
            () => sink is { Bursts.Count: 1, Ends: 2 },
            "the borrower's burst ended, and the waiting packet sent"
        );
        Assert.Throws<BadInputException>(() => link.Change(new(Mode.Parse("ht40-mcs0"), BackOffDb: 20)));
        Assert.Throws<BadInputException>(() => link.Change(new(BackOffDb: 20, Frequency: 1e9)));
        Assert.Equal(Usual.Transmitter, link.Transmitter);
        link.Close(CancellationToken.None);
    }

    [Fact]
    public async Task APacketThatItsReaderDoesNotTakeIsDroppedOrWaitedFor()
    {
        var frames = new List<ReceivedFrame>();
        new Receiver(new(), frames.Add).Push(Stream.Samples);
        using var full = new PacketList { Capacity = 1 };
        var dropping = new PacketOutput(full, waitWhenFull: false, withConstellation: false, PacketList.NoLog);
        frames.ForEach(dropping.Write);
        Assert.Equal((1, frames.Count - 1), (dropping.Delivered.Value, dropping.Dropped.Value));

        full.Packets.Clear();
        var waiting = new PacketOutput(full, waitWhenFull: true, withConstellation: false, PacketList.NoLog);
        Task writing = Eventually.InBackground(() => frames.ForEach(waiting.Write));
        foreach (ReceivedFrame frame in frames)
        {
            Packet? packet = null;
            Eventually.True(() => (packet = full.Read(default)) is not null, "the next packet");
            Assert.Equal(frame.Psdu[..^4].ToArray(), packet!.Bytes.ToArray());
            Assert.Equal<object>(
                [frame.Mode.ToString(), frame.Sample, true, frame.SnrDb],
                ((string[])["mode", "sample", "fcs_ok", "snr_db"]).Select(key => packet.Metadata[key])
            );
        }

        await writing;
    }
}
