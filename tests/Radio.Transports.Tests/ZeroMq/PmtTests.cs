using System.Buffers;
using System.Numerics;
using Radio.Streaming;
using Radio.Transports.ZeroMq;

namespace Radio.Transports.Tests.ZeroMq;

public sealed class PmtTests
{
    private static readonly Packet Rich = new(
        new byte[] { 1, 2, 3 },
        new Dictionary<string, object>
        {
            ["mode"] = "pas",
            ["numbers"] = new object?[] { 1, 1L << 40, ulong.MaxValue, 0.5, new Complex(1, 2), null, true },
            ["time"] = new PmtTuple([1UL, 0.25]),
            ["points"] = new Iq[] { new(1, 2) },
            ["shorts"] = new PmtRawVector(PmtElement.S16, 1, [0, 1]),
        }
    );

    [SkippableFact]
    public void GnuRadiosMessagesAreReadAndWrittenBackByteForByte()
    {
        var expected = new Dictionary<string, object>
        {
            ["pmt-symbol"] = "hello",
            ["pmt-int32"] = -2L,
            ["pmt-int64"] = 1L << 40,
            ["pmt-double"] = 21.5,
        };
        foreach ((string name, object value) in expected)
        {
            Assert.Equal(value, Read(Captured(name)));
        }

        Assert.Equal([1700000000UL, 0.25], ((PmtTuple)Read(Captured("pmt-rx-time"))!).Items);
        Assert.Equal([new Iq(1, 0), new Iq(-0.5f, 0.25f)], (Iq[])((PmtPair)Read(Captured("pdu-c32"))!).Second!);
        Assert.All(expected.Keys.Concat(["pmt-rx-time", "pdu-c32", "pdu-u8", "pdu-u8-no-meta"]), name =>
            Assert.Equal(Captured(name), Serialise(Read(Captured(name))))
        );
    }

    [SkippableFact]
    public void GnuRadiosPdusAreOurPackets()
    {
        Packet packet = Pdu.Read(Captured("pdu-u8"));
        Assert.Equal([0xDE, 0xAD, 0xBE, 0xEF], packet.Bytes.ToArray());
        Assert.Equal(
            new Dictionary<string, object>
            {
                ["mode"] = "shaped",
                ["snr"] = 21.5,
                ["mcs"] = 5L,
            },
            packet.Metadata
        );
        Assert.Equal(Captured("pdu-u8"), Serialise(packet));
        Assert.Equal(Captured("pdu-u8-no-meta"), Serialise(new Packet(new byte[] { 1, 2, 3 })));
    }

    [SkippableFact]
    public void GnuRadiosTagHeaderIsReadAndWrittenBack()
    {
        byte[] message = Captured("stream-tags");
        var tags = new List<StreamTag>();
        Assert.Equal(93, TagHeader.Read(message, out ulong first, tags));
        Assert.Equal(new StreamTag(2, "packet_len", 2L, false), tags[1]);

        var written = new ArrayBufferWriter<byte>();
        TagHeader.Write(first, [.. tags], written);
        Assert.Equal(message[..93], written.WrittenSpan.ToArray());
    }

    [Fact]
    public void DepthIsLimited()
    {
        static byte[] Nested(int depth) =>
            Serialise(Enumerable.Range(1, depth - 1).Aggregate((object?)null, (inner, _) => new PmtTuple([inner])));
        Assert.IsType<PmtTuple>(Read(Nested(PmtReader.MaxDepth)));
        Assert.Contains(
            "deeper",
            Assert.Throws<InvalidDataException>(() => Read(Nested(PmtReader.MaxDepth + 1))).Message
        );
    }

    [Fact]
    public void TheNumberOfValuesIsLimited()
    {
        Assert.Equal(
            PmtReader.MaxValues - 1,
            ((object?[])Read(Serialise(new object?[PmtReader.MaxValues - 1]))!).Length
        );
        Assert.Contains(
            "more than",
            Assert.Throws<InvalidDataException>(() => Read(Serialise(new object?[PmtReader.MaxValues]))).Message
        );
    }

    [Fact]
    public void AClaimedLengthAllocatesNothing()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Throws<InvalidDataException>(() => Read([0x0A, 0x0B, 0xFF, 0xFF, 0xFF, 0xFF, 1, 0]));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void ALongDictionaryIsNotADeepOne() =>
        Assert.Equal(
            1000,
            Pdu.Read(
                Serialise(new Packet(new byte[1], Enumerable.Range(0, 1000).ToDictionary(i => $"k{i}", i => (object)i)))
            ).Metadata.Count
        );

    [Fact]
    public void MetadataWrittenAsAPlainListIsRead()
    {
        var list = new PmtPair(new PmtPair("mode", "newest"), new PmtPair(new PmtPair("mode", "older"), null));
        Assert.Equal("newest", Pdu.Read(Serialise(new PmtPair(list, new byte[1]))).Metadata["MODE"]);
    }

    [Fact]
    public void DamagedPdusAreOnlyRefused() =>
        Mutations.AssertOnlyRefusals<InvalidDataException>(Serialise(Rich), 5000, bytes => Pdu.Read(bytes));

    [Fact]
    public void DamagedTagHeadersAreOnlyRefused()
    {
        var header = new ArrayBufferWriter<byte>();
        TagHeader.Write(5, [.. Rich.Metadata.Select(entry => new StreamTag(5, entry.Key, entry.Value, false))], header);
        Mutations.AssertOnlyRefusals<InvalidDataException>(header.WrittenSpan.ToArray(), 3000, bytes =>
            TagHeader.Read(bytes, out _, [])
        );
    }

    internal static byte[] Serialise(object? value)
    {
        var output = new ArrayBufferWriter<byte>();
        if (value is Packet packet)
        {
            Pdu.Write(packet, output);
        }
        else
        {
            new PmtWriter(output).Write(value);
        }

        return output.WrittenSpan.ToArray();
    }

    private static byte[] Captured(string name) => File.ReadAllBytes(SharedMaterial.PathOf("zmq-wire", $"{name}.bin"));

    private static object? Read(byte[] bytes) => new PmtReader(bytes).Read();
}
