using System.Text;
using System.Text.Json;
using Radio.Input;

namespace Radio.Core.Tests;

public class InputTests
{
    [Theory]
    [InlineData("2.412G", 2412e6)]
    [InlineData("2412 mhz", 2412e6)]
    [InlineData("20e6", 20e6)]
    [InlineData(" 20 MHz ", 20e6)]
    [InlineData("30.72 MS/s", 30.72e6)]
    [InlineData("\u22123\u00a0dB", -3)]
    [InlineData(".5k", 500)]
    public void NumbersAreReadAsPeopleTypeThem(string text, double value) =>
        Assert.Equal(value, Quantity.Parse(text, "--x"));

    [Theory]
    [InlineData("2,412")]
    [InlineData("NaN")]
    [InlineData("1e999")]
    [InlineData("20 parsecs")]
    [InlineData("")]
    public void AnythingElseIsRefusedByName(string text) =>
        Assert.StartsWith("--x: ", Assert.Throws<BadInputException>(() => Quantity.Parse(text, "--x")).Message);

    [Fact]
    public void ListsAndRangesStopAtTheirLimit()
    {
        Assert.Equal([16, 16.1, 16.2, 16.3, 20], Quantity.ParseList("16:0.1:16.3, 20", "--snr", 0, 50));
        Assert.Equal(1000, Quantity.ParseList("1:1:1000", "--snr", 0, 2000).Length);
        Assert.Contains(
            "limit",
            Assert.Throws<BadInputException>(() => Quantity.ParseList("0:1:1000", "--snr", 0, 2000)).Message
        );
        Assert.Contains(
            "never",
            Assert.Throws<BadInputException>(() => Quantity.ParseList("3:0:5", "--snr", 0, 50)).Message
        );
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void TextIsTheSameInEveryUnicodeEncoding(string name)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] bytes = encoding.GetBytes("{ 4 µs\r\n}\r");

        Assert.Equal("{ 4 µs\n}\n", UserText.Decode(bytes, "plan"));
        Assert.Equal("{ 4 µs\n}\n", UserText.Decode([.. encoding.GetPreamble(), .. bytes], "plan"));
    }

    [Fact]
    public void ALegacyCodePageIsRefusedNotGuessed() =>
        Assert.Contains(
            "UTF-8",
            Assert.Throws<BadInputException>(() => UserText.Decode(Encoding.Latin1.GetBytes("4 µs"), "plan")).Message
        );

    [Fact]
    public void AFileMayReachItsSizeLimitButNotPassIt()
    {
        using var folder = new TempFolder();
        string path = folder.Write("a.txt", "12345");

        Assert.Equal("12345", UserText.ReadFile(path, "plan", 5));
        Assert.Contains("limit", Assert.Throws<BadInputException>(() => UserText.ReadFile(path, "plan", 4)).Message);
    }

    [Fact]
    public void JsonKeysMatchInAnyCaseAndUnknownOnesGetTheNearest()
    {
        string[] known = ["sample_rate", "frequency"];
        JsonElement sloppy = UserJson.ParseObject("{ // note\n \"SampleRate\": 20e6, }", "plan");

        Assert.Equal("20e6", UserJson.Text(UserJson.Members(sloppy, known, "plan")["sample_rate"], "rate"));
        var error = Assert.Throws<BadInputException>(() =>
            UserJson.Members(UserJson.ParseObject("{\"frequncy\":1}", "plan"), known, "plan")
        );
        Assert.Contains("'frequncy'. Did you mean 'frequency'?", error.Message);
    }

    [Fact]
    public void RandomTextGivesAValueOrAClearError()
    {
        const string Alphabet = "0123456789.eE+-:, kMGHzdB\u2212";
        var random = new SeededRandom(5);
        int parsed = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            string text = string.Concat(
                Enumerable.Range(0, random.Next(7)).Select(_ => Alphabet[random.Next(Alphabet.Length)])
            );
            try
            {
                Assert.All(Quantity.ParseList(text, "--snr", -1e9, 1e9), value => Assert.InRange(value, -1e9, 1e9));
                parsed++;
            }
            catch (BadInputException error)
            {
                Assert.StartsWith("--snr: ", error.Message);
            }
        }

        Assert.InRange(parsed, 100, 2900);
    }
}
