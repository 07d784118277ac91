using Radio.Phy;

namespace Radio.Simulation.Tests;

public sealed class SimulationFileTests : IDisposable
{
    private const string Version1 = """
        {"format":"radio-simulation","version":1,"mode":"pas","channel":"awgn","seed":1,"fast":false,"shard":"2/3"}
        {"snrs_db":[16,17],"stop_errors":100,"max_frames":3000}
        {"snr_db":16,"frames":128,"errors":13}
        {"snr_db":16,"frames":301,"errors":34}

        """;

    private static readonly SimulationSettings Settings = new()
    {
        Mode = Mode.Parse("pas"),
        SnrsDb = [16],
        MaxFrames = 3000,
        Shard = new(2, 3),
    };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheLastWholeLineOfEachPointHolds()
    {
        using SimulationFile file = SimulationFile.Open(
            folder.Write("run.jsonl", Version1 + """{"snr_db":16,"frames":9"""),
            Settings
        );
        Assert.Equal(new SimulationPoint(16, 301, 34) { FramesWithoutBits = 301 }, Assert.Single(file.Earlier.Values));
    }

    [Fact]
    public void AFileOfAnotherRunIsLeftAsItIs()
    {
        string path = folder.Write("run.jsonl", Version1);
        SimulationSettings[] others =
        [
            Settings with
            {
                Seed = 2,
            },
            Settings with
            {
                Fast = true,
            },
            Settings with
            {
                Payload = 100,
            },
            Settings with
            {
                Channel = "rician",
            },
            Settings with
            {
                Shard = new(1, 3),
            },
            Settings with
            {
                Mode = Mode.Parse("pas,n=48"),
            },
        ];
        Assert.All(others, other =>
            Assert.Contains(
                "another run",
                Assert.Throws<BadInputException>(() => SimulationFile.Open(path, other)).Message
            )
        );
        Assert.Equal(Version1, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("\"2/3\"", "\"2/3\"", "overlap")]
    [InlineData("\"2/3\"", "\"1/4\"", "--shard 2/3 against 1/4")]
    [InlineData("\"seed\":1", "\"seed\":5", "--seed 1 against 5")]
    [InlineData("[16,17]", "[16]", "--snr 16,17 against 16")]
    [InlineData(":3000", ":4000", "--max-frames 3000 against 4000")]
    [InlineData(":34", ":302", "damaged")]
    public void ShardsThatOverlapOrDifferAreRefused(string old, string changed, string cause)
    {
        string[] paths =
        [
            folder.Write("a", Version1),
            folder.Write("b", Version1.Replace(old, changed, StringComparison.Ordinal)),
        ];
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => ShardMerge.Merge([.. paths.Select(SimulationFile.Read)])).Message
        );
    }

    [Fact]
    public void MissingAndUnfinishedShardsAreNamed() =>
        Assert.Equal(
            "Missing shards: 1/3, 3/3 (also written 0/3). Unfinished shards: 2/3.",
            ShardMerge.Merge([SimulationFile.Read(folder.Write("a", Version1))]).Lacking
        );

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        var random = new SeededRandom(1);
        string[] pieces = ["", "-", "null", "1e999", "\"", "[", "0", "99999999999999999999", "\n"];
        int refused = 0;
        for (int i = 0; i < 400; i++)
        {
            int at = random.Next(Version1.Length - 4);
            string path = folder.Write(
                "fuzz",
                Version1.Remove(at, random.Next(4)).Insert(at, pieces[random.Next(pieces.Length)])
            );
            Exception? error = Record.Exception(() => ShardMerge.Merge([SimulationFile.Read(path)]));
            Assert.True(error is null or BadInputException, $"{File.ReadAllText(path)}{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 399);
    }
}
