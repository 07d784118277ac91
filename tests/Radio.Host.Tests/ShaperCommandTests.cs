using System.Numerics;
using System.Text.Json;

namespace Radio.Host.Tests;

public class ShaperCommandTests
{
    [Fact]
    public void TheLastIndexOfTheRunningExampleGoesToItsSequenceAndBack()
    {
        string last = $"{(BigInteger.One << 168) - 1}";
        JsonElement shaped = Run($"--ask 8 --n 96 --emax 1120 --index {last} --json").JsonLines().Single();
        Assert.Equal((168, 1120), (shaped.GetProperty("k").GetInt32(), shaped.GetProperty("emax").GetInt32()));
        Assert.Equal(1.7503, shaped.GetProperty("rate").GetDouble(), 0.00005);
        Assert.Equal(1096.92, shaped.GetProperty("average_energy").GetDouble(), 0.005);
        Assert.Equal(1.111, shaped.GetProperty("gain_db").GetDouble(), 0.0005);
        Assert.Equal(0.0232, shaped.GetProperty("rate_loss").GetDouble(), 0.00005);
        Assert.Equal(0.4256, shaped.GetProperty("pmf")[0].GetDouble(), 0.00005);

        string amplitudes = string.Join(",", shaped.GetProperty("amplitudes").EnumerateArray());
        Assert.Equal(
            last,
            Run($"--n 96 --bits 168 --amplitudes {amplitudes} --json")
                .JsonLines()
                .Single()
                .GetProperty("index")
                .GetString()
        );
    }

    [Theory]
    [InlineData("lut", "1,3,1,3")]
    [InlineData("single-shell", "5,1,1,1")]
    public void TheTableShowsASequence(string kind, string sequence) =>
        Assert.Contains(
            $"amplitudes  {sequence}",
            Run($"--n 4 --emax 28 --kind {kind} --index 7").Output,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("--n 1025 --bits 10", "1 to 1024")]
    [InlineData("--n 96", "--emax or --bits")]
    [InlineData("--bits 168", "as --n")]
    [InlineData("--n 4 --emax 28 --index 16", "4 bits")]
    [InlineData("--n 4 --emax 28 --amplitudes 5,1,1,1", "not among")]
    [InlineData("--ask 16 --n 1024 --bits 3072 --kind laroia", "3072 MiB")]
    public void BadInputGetsOneLine(string arguments, string cause) => Run(arguments).AssertRefused(cause);

    // log2(96! / (37! 30! 19! 10!)) is 168.7, and 4! / (3! 1!) is 2^2.
    [Theory]
    [InlineData("37,30,19,10", 8, 96, 168)]
    [InlineData("3,1", 4, 4, 2)]
    public void ACompositionNeedsNoOtherFlag(string counts, int ask, int length, int bits)
    {
        JsonElement shaper = Run($"--composition {counts} --json").JsonLines().Single();

        int Field(string name) => shaper.GetProperty(name).GetInt32();
        Assert.Equal("ccdm", shaper.GetProperty("kind").GetString());
        Assert.Equal((ask, length, bits), (Field("ask"), Field("n"), Field("k")));
    }

    // The runtime turns a container's limit into these two: the memory that there is, and a limit on the heap.
    [Theory]
    [InlineData("DOTNET_GCTotalPhysicalMemory")]
    [InlineData("DOTNET_GCHeapHardLimit")]
    public void AShaperTooLargeForTheMemoryAtHandIsRefusedBeforeItIsBuilt(string limit)
    {
        using var child = new ChildProcess(
            ChildProcess.RadioPath,
            ["shaper", "--n", "1024", "--bits", "1792"],
            environment: new Dictionary<string, string> { [limit] = $"{128 << 20:X}" }
        );

        child.Finish().AssertRefused("MiB of memory is at hand");
    }

    private static ChildResult Run(string arguments) =>
        ChildProcess.RunRadio(Path.GetTempPath(), ["shaper", .. arguments.Split(' ')]);
}
