using System.Text.Json;
using Radio.Simulation;

namespace Radio.Host.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThreeMergedShardsGiveTheCountsOfOneRun()
    {
        const string Run = "simulate --mode pas --snr 15.5,16 --errors 0 --max-frames 1000 --seed 7 --json";
        JsonElement[] whole = Radio(Run).JsonLines();
        for (int shard = 0; shard < 3; shard++)
        {
            Radio($"{Run} --shard {shard}/3 --out {shard}.jsonl").JsonLines();
        }

        Assert.Equal(
            whole.Select(point => point.GetRawText()),
            Radio("merge 2.jsonl 0.jsonl 1.jsonl --json").JsonLines().Select(point => point.GetRawText())
        );
        Assert.Equal(1000, whole[1].GetProperty("frames").GetInt32());
        Assert.Equal(whole[1].GetProperty("errors").GetInt32() / 1000.0, whole[1].GetProperty("fer").GetDouble());
        Radio("merge 0.jsonl 1.jsonl").AssertRefused("Missing shards: 2/3");
        Assert.Equal(
            667,
            Radio("merge 0.jsonl 1.jsonl --partial --json").JsonLines()[0].GetProperty("frames").GetInt32()
        );
    }

    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    [Trait("Category", "Long")]
    public void AStoppedRunResumesFromItsLastCounts(string signal)
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        const string Run = "simulate --mode pas --snr 16 --errors 0 --threads 1 --json --out run.jsonl --max-frames";
        string path = folder.PathOf("run.jsonl");
        using (ChildProcess child = ChildProcess.StartRadio(folder.Root, $"{Run} 1e12".Split(' ')))
        {
            child.WaitUntil(
                () => File.Exists(path) && ReadShared(path).Contains("\"frames\"", StringComparison.Ordinal),
                "saved counts"
            );
            child.Signal(signal);
            Assert.NotEqual(0, child.Finish().ExitCode);
        }

        JsonElement saved = JsonElement.Parse(File.ReadAllLines(path)[^1]);
        long frames = saved.GetProperty("frames").GetInt64();
        ChildResult resumed = Radio($"{Run} {frames + 500}");
        var simulator = new FrameSimulator(new() { Mode = Phy.Mode.Parse("pas") });
        Assert.Contains($"holds {frames} frames", resumed.Errors);
        Assert.Equal(
            saved.GetProperty("errors").GetInt64() + simulator.CountErrors(16, frames, 500),
            resumed.JsonLines()[0].GetProperty("errors").GetInt64()
        );
    }

    [Theory]
    [InlineData("", "pas,layout=ht40,code=ldpc")]
    [InlineData(",layout=legacy", "pas,code=ldpc")]
    public void HiperlanUsesThePapersLayoutUnlessAnotherIsNamed(string key, string used) =>
        Assert.Equal(
            used,
            Radio($"simulate --mode pas,code=ldpc{key} --channel hiperlan2-d --snr 20 --max-frames 1 --json")
                .JsonLines()[0]
                .GetProperty("mode")
                .GetString()
        );

    [SkippableFact]
    public void TheSlurmScriptRunsTheShardOfItsTask()
    {
        string[] arguments =
        [
            Checkout.PathOf("tools", "slurm", "simulate.sbatch"),
            "my run",
            "3",
            "--mode",
            "pas",
            "--snr",
            "16",
            "--max-frames",
            "30",
        ];
        using var task = new ChildProcess(
            ChildProcess.Require("sh"),
            arguments,
            folder.Root,
            new Dictionary<string, string> { ["SLURM_ARRAY_TASK_ID"] = "2", ["RADIO"] = ChildProcess.RadioPath }
        );
        Assert.Equal(0, task.Finish().ExitCode);
        ChildProcess
            .RunRadio(folder.Root, "merge", "my run/shard-2.jsonl")
            .AssertRefused("Missing shards: 1/3, 3/3 (also written 0/3). Run");
    }

    [Fact]
    public void EachLimitItselfIsAccepted() =>
        Assert.Equal(
            2,
            Radio(
                    "simulate --mode pas --snr -30,100 --payload 4095 --shard 10000/10000 --max-frames 10000 --errors 1e12 --json"
                )
                .JsonLines()
                .Length
        );

    [Theory]
    [InlineData("--mode pas,code-rate=1/2 --snr 10", "Nearest:")]
    [InlineData("--mode pas --snr -30.1", "-30 to 100")]
    [InlineData("--mode pas --snr 100.1", "-30 to 100")]
    [InlineData("--mode pas --snr 10 --channel hiperlan2-f", "Did you mean")]
    [InlineData("--mode pas --snr 10 --shard 4/3", "0 to 3")]
    [InlineData("--mode pas --snr 10 --shard 1/10001", "1 to 10000")]
    [InlineData("--mode pas --snr 10 --threads 1025", "1 to 1024")]
    [InlineData("--mode pas --snr 10 --max-frames 1000000000001", "1 to 1000000000000")]
    [InlineData("--mode pas --snr 10 --errors 1000000000001", "0 to 1000000000000")]
    [InlineData("--mode legacy-54,rate=2 --snr 10 --payload 4095", "holds 1 to")]
    public void BadInputIsOneLineAndMakesNoFile(string arguments, string cause)
    {
        Radio($"simulate {arguments} --out run.jsonl").AssertRefused(cause);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    private static string ReadShared(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd();
    }

    private ChildResult Radio(string arguments) => ChildProcess.RunRadio(folder.Root, arguments.Split(' '));
}
