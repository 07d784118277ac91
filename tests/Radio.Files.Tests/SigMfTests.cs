using System.Formats.Tar;
using System.Text;
using System.Text.Json;
using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Files.Tests;

public sealed class SigMfTests : IDisposable
{
    private const string Full = """
        {"global": {"core:datatype": "ci8", "core:version": "1.2.0", "core:sample_rate": 2e7,
                    "core:dataset": "b.dat", "core:trailing_bytes": 3, "core:offset": 10, "x:y": [1]},
         "captures": [{"core:sample_start": 10, "core:header_bytes": 1, "core:global_index": 100,
                       "core:frequency": 2412e6, "core:datetime": "2024-01-31T12:00:00.5Z"},
                      {"core:sample_start": 11, "core:header_bytes": 3, "core:global_index": 108}], "annotations": []}
        """;

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cf32_be", "3f000000bf800000")]
    [InlineData("cf64_le", "000000000000e03f000000000000f0bf")]
    [InlineData("ci32_be", "4000000080000000")]
    [InlineData("ci16_be", "40008000")]
    [InlineData("cu16_le", "00c00000")]
    [InlineData("cu32_le", "000000c000000000")]
    [InlineData("ci8", "4080")]
    public void EveryComplexDatatypeIsRead(string datatype, string hex)
    {
        folder.Write("a.sigmf-meta", $$$"""{"global": {"core:datatype": "{{{datatype}}}", "core:version": "1.0.0"}}""");
        File.WriteAllBytes(folder.PathOf("a.sigmf-data"), Convert.FromHexString(hex));
        using IqFileReader reader = Open("a");
        Assert.InRange((Assert.Single(reader.Take(2)) - new Iq(0.5f, -1)).Magnitude, 0, 1e-4);
        Assert.Null(reader.Layout.SampleRate);
    }

    [Fact]
    public void ADatasetsHeadersAndTrailerAreSkippedAndItsGapsReported()
    {
        folder.Write("a.sigmf-meta", Full);
        File.WriteAllBytes(folder.PathOf("b.dat"), [9, 64, 0, 9, 9, 9, 0, 64, 32, 0, 9, 9, 9]);
        using IqFileReader reader = Open("a.sigmf-meta");
        var gaps = new List<(int At, long Lost)>();

        Assert.Equal([new Iq(0.5f, 0), new Iq(0, 0.5f), new Iq(0.25f, 0)], reader.Take(9, gaps));
        Assert.Equal([(1, 7L)], gaps);
        Assert.Equal(
            (2412e6, new DateTimeOffset(2024, 1, 31, 12, 0, 0, 500, default)),
            (reader.Layout.Frequency, reader.Layout.StartTime)
        );
        Assert.Empty(warnings);
    }

    [Fact]
    public void MetadataIsReadAsPeopleSaveIt()
    {
        string typed =
            "// by hand\r\n{\"Global\": {\"Core:DataType\": \" CI16_LE\", \"sample_rate\": \"25 MHz\", "
            + "\"core:autor\": \"me\",},\r\n\"CAPTURES\": [{\"core:frequency\": \"2.412G\"},],}";
        RecordingLayout layout = new SigMfMetadata("metadata", warnings.Add).Read(
            new MemoryStream([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(typed)])
        );
        Assert.Equal((SampleFormat.Cs16, 25e6, 2412e6), (layout.Format, layout.SampleRate, layout.Frequency));
        Assert.Contains("'core:autor'. Did you mean 'core:author'?", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("\"ci8\"", "\"rf32_le\"", "is real")]
    [InlineData("\"ci8\"", "\"ci12\"", "unknown core:datatype")]
    [InlineData("\"ci8\"", "null", "lacks core:datatype")]
    [InlineData("\"x:y\": [1]", "\"core:num_channels\": 65", "65 channels")]
    [InlineData("\"x:y\": [1]", "\"core:metadata_only\": true", "without samples")]
    [InlineData("b.dat", "../b.dat", "same folder")]
    [InlineData("2e7", "0", "core:sample_rate")]
    public void WhatCannotBeHonouredIsRefused(string sound, string changed, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<BadInputException>(() =>
                    new SigMfMetadata("metadata", warnings.Add).Parse(Full.Replace(sound, changed))
                )
                .Message
        );

    [Fact]
    public void DamagedMetadataIsOnlyRefused() =>
        Mutations.AssertOnlyRefusals<BadInputException>(Encoding.UTF8.GetBytes(Full), 3000, bytes =>
            new SigMfMetadata("metadata", warnings.Add).Read(new MemoryStream(bytes))
        );

    [Fact]
    public void DamagedArchivesAreOnlyRefused()
    {
        byte[] archive = ForeignArchive();
        Assert.Equal([new Iq(0.5f, -1)], ReadArchive(archive));
        Mutations.AssertOnlyRefusals<BadInputException>(archive, 600, bytes => ReadArchive(bytes));
    }

    [Theory]
    [InlineData("a.sigmf-data")]
    [InlineData("a.sigmf")]
    public void GapsAndSortedAnnotationsSurviveARecording(string name)
    {
        using (var writer = new IqFileWriter(folder.PathOf(name), null, 20e6, 5.18e9, warnings.Add))
        {
            writer.Write(Ramp(100));
            writer.MarkGap(1000);
            writer.Write(Ramp(100));
            writer.MarkGap(0);
            writer.Write(Ramp(100));
            writer.Annotate(new FrameAnnotation(1150, 20, "legacy-6", FcsOk: true, SnrDb: double.PositiveInfinity));
            writer.Annotate(new FrameAnnotation(10, 30, "pas", FcsOk: false, SnrDb: 12.5));
        }

        using IqFileReader reader = Open(name);
        var gaps = new List<(int At, long Lost)>();
        Assert.Equal(300, reader.Take(400, gaps).Length);
        Assert.Equal([(100, 1000L), (200, 0L)], gaps);

        if (name == "a.sigmf")
        {
            TarFile.ExtractToDirectory(folder.PathOf(name), folder.Root, overwriteFiles: false);
        }

        JsonElement meta = JsonElement.Parse(
            File.ReadAllText(folder.PathOf(name == "a.sigmf" ? "a/a.sigmf-meta" : "a.sigmf-meta"))
        );
        Assert.Equal(
            "radio",
            meta.GetProperty("global").GetProperty("core:extensions")[0].GetProperty("name").GetString()
        );
        Assert.Equal(
            [(10, "pas"), (150, "legacy-6")],
            meta.GetProperty("annotations")
                .EnumerateArray()
                .Select(note =>
                    (note.GetProperty("core:sample_start").GetInt32(), note.GetProperty("core:label").GetString())
                )
        );
    }

    [Fact]
    public void MetadataOfALongRecordingIsWrittenInOrderAndReadInLittleMemory()
    {
        const int Frames = 100_000;
        using (var writer = new IqFileWriter(folder.PathOf("a.sigmf-data"), null, 20e6, null, warnings.Add))
        {
            for (int i = 0; i < Frames; i++)
            {
                writer.Annotate(new FrameAnnotation(i ^ 1, 1, "pas", FcsOk: true));
            }
        }

        using JsonDocument meta = JsonDocument.Parse(File.ReadAllBytes(folder.PathOf("a.sigmf-meta")));
        Assert.Equal(
            Enumerable.Range(0, Frames),
            meta.RootElement.GetProperty("annotations")
                .EnumerateArray()
                .Select(note => note.GetProperty("core:sample_start").GetInt32())
        );
        Assert.True(new FileInfo(folder.PathOf("a.sigmf-meta")).Length > 2 * SigMfMetadata.LongestTyped);

        long before = GC.GetAllocatedBytesForCurrentThread();
        using IqFileReader reader = Open("a.sigmf-data");
        Assert.Equal(20e6, reader.Layout.SampleRate);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1.5 * SigMfMetadata.LongestTyped);
    }

    [Fact]
    public void OnlyMetadataUpToTheLimitMayBeUtf16()
    {
        const string Metadata = "\uFEFF" + """{"global":{"core:datatype":"cf32_le","core:sample_rate":5e6}}""";
        File.WriteAllBytes(folder.PathOf("a.sigmf-data"), new byte[8]);
        File.WriteAllBytes(
            folder.PathOf("a.sigmf-meta"),
            Encoding.Unicode.GetBytes(Metadata.PadRight(SigMfMetadata.LongestTyped / 2))
        );
        using (IqFileReader reader = Open("a.sigmf-data"))
        {
            Assert.Equal(5e6, reader.Layout.SampleRate);
        }

        File.WriteAllBytes(
            folder.PathOf("a.sigmf-meta"),
            Encoding.Unicode.GetBytes(Metadata.PadRight(SigMfMetadata.LongestTyped / 2 + 1))
        );
        Assert.Contains("UTF-8", Assert.Throws<BadInputException>(() => Open("a.sigmf-data")).Message);
    }

    private static byte[] ForeignArchive()
    {
        using var archive = new MemoryStream();
        using (var tar = new TarWriter(archive, leaveOpen: true))
        {
            (string Name, byte[] Bytes)[] files =
            [
                ("x/y/._r.sigmf-meta", [0, 5]),
                ("x/y/r.sigmf-meta", """{"global":{"core:datatype":"ci8"}}"""u8.ToArray()),
                ("x/y/r.sigmf-data", [0x40, 0x80]),
            ];
            foreach ((string name, byte[] bytes) in files)
            {
                tar.WriteEntry(
                    new GnuTarEntry(TarEntryType.RegularFile, name)
                    {
                        DataStream = new MemoryStream(bytes),
                        ModificationTime = DateTimeOffset.UnixEpoch,
                    }
                );
            }
        }

        return archive.ToArray();
    }

    private Iq[] ReadArchive(byte[] bytes)
    {
        File.WriteAllBytes(folder.PathOf("a.sigmf"), bytes);
        using IqFileReader reader = Open("a.sigmf");
        return reader.Take(10);
    }

    private IqFileReader Open(string name) => new(folder.PathOf(name), null, warnings.Add);
}
