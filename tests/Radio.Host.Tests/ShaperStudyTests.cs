using System.Text.Json;

namespace Radio.Host.Tests;

public sealed class ShaperStudyTests : IDisposable
{
    private const string Small = "--n 4 --emax 28";

    private readonly TempFolder folder = new();

    [Fact]
    public void APartialShaperCountsItsUnshapedBitsAndGivesTheInnerEmax()
    {
        JsonElement shaper = Run("--ask 32 --shaped-bits 3 --n 128 --emax 4056 --json").JsonLines().Single();

        Assert.Equal((448, 4056), (shaper.GetProperty("k").GetInt32(), shaper.GetProperty("emax").GetInt32()));
        Assert.Equal(125.845, shaper.GetProperty("average_energy").GetDouble() / 128, 0.0005);
    }

    [Fact]
    public void APmfGivesWeightsKurtosisAndDivergence()
    {
        JsonElement shaper = Run("--kind weighted --pmf .1,.2,.3,.4 --resolution 5 --n 10 --bits 15 --json")
            .JsonLines()
            .Single();
        double[] pmf = [.. shaper.GetProperty("pmf_in_use").EnumerateArray().Select(p => p.GetDouble())];
        double Moment(int order) => pmf.Select((p, level) => p * Math.Pow(2 * level + 1, order)).Sum();

        Assert.Equal(
            ("[10,5,2,0]", 21),
            (shaper.GetProperty("weights").GetRawText(), shaper.GetProperty("emax").GetInt32())
        );
        Assert.Equal(Moment(4) / Moment(2) / Moment(2), shaper.GetProperty("kurtosis").GetDouble(), 1e-9);
        Assert.Equal(
            pmf.Select((p, level) => p * Math.Log2(10 * p / (level + 1))).Sum(),
            shaper.GetProperty("divergence").GetDouble(),
            1e-9
        );
    }

    // Indices 7 and 0, least significant bit first.
    [Theory]
    [InlineData("1110\n0000\n")]
    [InlineData("\uFEFF# bits\r\n1;1;1;0\r\n\r\n0;0;0;0")]
    [InlineData("1.000e+00 1.000e+00 1.000e+00 0.000e+00\n[0, 0, 0, 0]")]
    [InlineData("1\n1\n1\n0\n0\n0\n0\n0\n")]
    public void AFileOfBitsIsShapedBlockByBlock(string text)
    {
        folder.Write("bits.txt", text);
        Assert.Equal("1,3,1,3\n1,1,1,1\n", Run($"{Small} --shape bits.txt").Output);
    }

    [Fact]
    public void ABlockOutsideTheCodebookGivesZerosAndAWarning()
    {
        folder.Write("amplitudes.csv", "1,3,1,3\n7,7,7,7\n");
        ChildResult result = Run($"{Small} --deshape amplitudes.csv");

        Assert.Equal("1110\n0000\n", result.Output);
        Assert.Contains("1 of 2 blocks are outside the codebook, the first being block 2", result.Errors);
    }

    [Theory]
    [InlineData("--shape", "1110\n111\n00000", "line 2: a block has 4 bits, and this line has 3")]
    [InlineData("--shape", "1120", "line 1: '1120' is not a bit")]
    [InlineData("--deshape", "#N/A,3,1,3\n1,1,1,1", "line 1: '#N/A'")]
    [InlineData("--shape", "", "holds 0 bits")]
    [InlineData("--deshape", "1,3,1,4", "'4' is not an odd amplitude from 1 to 7")]
    public void ABadFileIsRefusedBeforeAnythingIsPrinted(string flag, string text, string cause)
    {
        folder.Write("blocks", text);
        Run($"{Small} {flag} blocks").AssertRefused(cause);
    }

    public void Dispose() => folder.Dispose();

    private ChildResult Run(string arguments) =>
        ChildProcess.RunRadio(folder.Root, ["shaper", .. arguments.Split(' ')]);
}
