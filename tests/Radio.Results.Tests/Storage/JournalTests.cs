namespace Radio.Results.Tests;

public sealed class JournalTests : IDisposable
{
    private const string Format = "radio-test";
    private const string Header = """{"format":"radio-test","version":1}""" + "\n";
    private readonly TempFolder folder = new();

    private string JournalPath => folder.PathOf("journal.jsonl");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void CutAtAnyByteItKeepsItsWholeRecordsAndResumes()
    {
        using (Journal journal = Journal.Create(JournalPath, Format, 1, new { Label = "größe" }))
        {
            journal.Append(new Entry(1));
            journal.Append(new Entry(2));
        }

        byte[] bytes = File.ReadAllBytes(JournalPath);
        for (int length = Array.IndexOf(bytes, (byte)'}') + 1; length <= bytes.Length; length++)
        {
            File.WriteAllBytes(JournalPath, bytes[..length]);
            int whole = bytes[..length].Count(b => b == '}') - 1;
            using (Journal journal = Journal.Resume(JournalPath, Format, 1, out JournalContents contents))
            {
                Assert.Equal(whole, contents.Records.Count);
                journal.Append(new Entry(9));
            }

            Assert.Equal([.. Enumerable.Range(1, whole), 9], Numbers());
        }
    }

    [Fact]
    public void AFullDiskIsOneClearErrorAndLeavesNoHalfLine()
    {
        File.WriteAllText(JournalPath, Header);
        using (var journal = new Journal(JournalPath, new SmallDisk(JournalPath, Header.Length + 20), claim: null))
        {
            journal.Append(new Entry(1));
            Assert.Contains(
                "No space left",
                Assert.Throws<RunFailedException>(() => journal.Append(new Entry(2))).Message
            );
        }

        Assert.EndsWith("{\"number\":1}\n", File.ReadAllText(JournalPath));
    }

    [Fact]
    public void AnExistingFileIsNeverOverwritten()
    {
        File.WriteAllText(JournalPath, "a night's work");

        Assert.Contains(
            "already exists",
            Assert.Throws<BadInputException>(() => Journal.Create(JournalPath, Format, 1, new { })).Message
        );
        Assert.Throws<BadInputException>(() => Journal.Resume(JournalPath, Format, 1, out _));
        Assert.Equal("a night's work", File.ReadAllText(JournalPath));
    }

    [Fact]
    public void ASecondWriterIsRefusedButReadersAreNot()
    {
        using Journal journal = Journal.Create(JournalPath, Format, 1, new { });
        journal.Append(new Entry(5));

        Assert.Contains(
            "Another run",
            Assert.Throws<RunFailedException>(() => Journal.Resume(JournalPath, Format, 1, out _)).Message
        );
        Assert.Equal([5], Numbers());
    }

    [Theory]
    [InlineData("", "not a radio-test file")]
    [InlineData("{\"format\":\"other\",\"version\":1}\n", "not a radio-test file")]
    [InlineData("{\"format\":\"radio-test\",\"version\":2}\n", "version 2")]
    [InlineData(Header + "{\"num\n{\"number\":1}\n", "line 2")]
    [InlineData(Header + "{\"number\":\"x\"}\n", "damaged")]
    [InlineData(Header + "{}\n", "damaged")]
    public void ForeignNewerAndDamagedFilesAreNamedAsSuch(string text, string cause)
    {
        File.WriteAllText(JournalPath, text);

        Assert.Contains(cause, Assert.Throws<BadInputException>(Numbers).Message);
    }

    [Fact]
    public void AFilePastTheSizeLimitIsRefusedUnread()
    {
        using (FileStream file = File.Create(JournalPath))
        {
            file.SetLength(Journal.MaxBytes + 1L);
        }

        Assert.Contains("limit", Assert.Throws<BadInputException>(Numbers).Message);
    }

    [Fact]
    public void NewFoldersMadeInOneSecondAreDistinct() =>
        Assert.Equal(
            5,
            Enumerable
                .Range(0, 5)
                .AsParallel()
                .Select(_ => OutputFiles.NewFolder(folder.Root, "run"))
                .Distinct()
                .Count(Directory.Exists)
        );

    private int[] Numbers() =>
        [
            .. Journal
                .Read(JournalPath, Format, 1)
                .Records.Select(record => Journal.Deserialize<Entry>(record, JournalPath).Number),
        ];

    private sealed record Entry(int Number);

    private sealed class SmallDisk : FileStream
    {
        private readonly int capacity;

        public SmallDisk(string path, int capacity)
            : base(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0)
        {
            this.capacity = capacity;
            Seek(0, SeekOrigin.End);
        }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            int room = (int)Math.Min(buffer.Length, capacity - Length);
            base.Write(buffer[..room].ToArray(), 0, room);
            if (room < buffer.Length)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
