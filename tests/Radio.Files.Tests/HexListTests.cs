using System.Text;

namespace Radio.Files.Tests;

public sealed class HexListTests
{
    [Theory]
    [InlineData("0aff10")]
    [InlineData("  0A FF\t10  # a comment")]
    [InlineData("0a:ff:10 // Wireshark")]
    [InlineData("0A-FF-10")]
    [InlineData("{ 0xa, 0XFF, 0x10, },")]
    [InlineData("\"\\x0a\\xff\\x10\"")]
    [InlineData("0x0aff10;;")]
    [InlineData("0a\u00A0ff10\u200B")]
    public void EverySpellingGivesTheSameBytes(string line) =>
        Assert.Equal([0x0A, 0xFF, 0x10], Assert.Single(HexList.Parse($"# frames\n\n{line}\n", "list", 3)).Bytes);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void AFileSavedOnWindowsIsRead(string encoding)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("list.txt"), "01\r\n\r\n0203\r\n", Encoding.GetEncoding(encoding));
        Assert.Equal(
            [(1, "01"), (3, "0203")],
            HexList
                .Read(folder.PathOf("list.txt"), "list", 2)
                .Select(line => (line.Number, Convert.ToHexString(line.Bytes)))
        );
    }

    [Theory]
    [InlineData("01\n0g", "Line 2 of the list: 'g' at column 2")]
    [InlineData("01 234", "column 4 has an odd number")]
    [InlineData("1.2E+10", "'.' at column 2")]
    [InlineData("01020304", "4 bytes, over the limit of 3")]
    [InlineData("# nothing\n", "no frames")]
    public void AMistakeIsPointedAt(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => HexList.Parse(text, "list", 3)).Message);

    [Fact]
    public void AFilesSizeIsLimited()
    {
        using var folder = new TempFolder();
        string path = folder.Write("list.txt", "01 #");
        using (FileStream file = File.OpenWrite(path))
        {
            file.SetLength(HexList.MaxFileBytes);
        }

        Assert.Single(HexList.Read(path, "list", 1));
        File.AppendAllText(path, " ");
        Assert.Contains("limit", Assert.Throws<BadInputException>(() => HexList.Read(path, "list", 1)).Message);
    }

    [Fact]
    public void DamagedListsAreOnlyRefused() =>
        Mutations.AssertOnlyRefusals<BadInputException>(
            "0x1,0xab # c\n\\x01\\x02\nde:ad beef\n"u8.ToArray(),
            3000,
            bytes => HexList.Parse(Encoding.Latin1.GetString(bytes), "list", 8)
        );
}
