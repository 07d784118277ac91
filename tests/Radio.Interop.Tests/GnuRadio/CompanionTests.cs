using System.Text.Json;
using Radio.Phy;

namespace Radio.Interop.Tests.GnuRadio;

/// <summary>The blocks and flowgraphs, installed by their own script into an empty home folder and compiled by grcc.</summary>
public sealed class CompanionTests(CompanionTests.Installation installed) : IClassFixture<CompanionTests.Installation>
{
    [SkippableFact]
    public void EveryFlowgraphCompiles()
    {
        Assert.NotEmpty(Installation.Flowgraphs);
        Assert.All(Installation.Flowgraphs, path =>
            Assert.True(File.Exists(installed.Compiled(Path.GetFileNameWithoutExtension(path))), path)
        );
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void PdusCrossTheBlocksAndComeBack(bool attach)
    {
        string[] addresses = attach ? [.. Enumerable.Range(0, 4).Select(_ => Loopback.FreeZmqAddress())] : [];
        using var folder = new TempFolder();
        using ChildProcess? daemon = !attach
            ? null
            : ChildProcess.StartRadio(
                folder.Root,
                [
                    "daemon",
                    "--http",
                    "off",
                    "--overload",
                    "wait",
                    "--constellation",
                    "--packets-in",
                    addresses[0],
                    "--iq-out",
                    $"{addresses[1]}?tags=true",
                    "--iq-in",
                    $"{addresses[2]}?tags=true",
                    "--packets-out",
                    addresses[3],
                ]
            );
        using ChildProcess flowgraph = installed.Start([GnuRadioPython.Script("through_blocks.py"), .. addresses]);
        JsonElement[] lines = flowgraph.Finish().JsonLines();

        string[] modes = ["pas", "legacy-6", "ht20-mcs3"];
        Assert.Equal(modes, lines[..3].Select(line => line.GetProperty("mode").GetString()));
        Assert.All(lines[..3], (line, number) =>
        {
            Assert.Equal(
                Enumerable.Range(number, 100).Select(value => (byte)value),
                Convert.FromHexString(line.GetProperty("bytes").GetString()!)
            );
            Assert.Equal(20e3, line.GetProperty("cfo_hz").GetDouble(), 2e3);
            Assert.InRange(line.GetProperty("points").GetInt32(), 48, 48 * 36);
        });
        Assert.Equal(
            modes.Select(mode => Transmitter.SampleCount(Mode.Parse(mode), 104) + 400),
            lines[3].GetProperty("bursts").EnumerateArray().Select(length => length.GetInt32())
        );
    }

    [SkippableFact]
    public void AWrongModeStopsTheFlowgraphWithTheDaemonsMessage()
    {
        using ChildProcess flowgraph = installed.Start([installed.Compiled("loopback"), "--mode", "legacy-55"]);
        Assert.Matches("radio daemon did not start: .*legacy-54", flowgraph.Finish().Errors);
    }

    [SkippableFact]
    [Trait("Category", "Long")]
    public void TheFadingExampleDeliversFramesAndItsDaemonsEndWithIt()
    {
        using ChildProcess flowgraph = installed.Start([installed.Compiled("fading"), "--mode", "legacy-12"]);
        flowgraph.WaitFor("(mode . legacy-12)");
        string[] daemons = File.ReadAllText($"/proc/{flowgraph.Process.Id}/task/{flowgraph.Process.Id}/children")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(2, daemons.Length);

        // A kill leaves Python no time to stop them.
        flowgraph.Process.Kill();
        Eventually.True(
            () => daemons.All(id => Record.Exception(() => File.OpenRead($"/proc/{id}/exe").Dispose()) is IOException),
            "the daemons end"
        );
    }

    [SkippableFact]
    [Trait("Category", "Long")]
    public void TheSoapyExamplesReachEachOtherOverTheVirtualRadio()
    {
        using var folder = new TempFolder();
        string[] radio = ["--device-args", $"medium={folder.PathOf("medium")},idle=0.02", "--frequency", "5.18G"];
        using ChildProcess receiver = installed.Start(
            [installed.Compiled("soapy_receive"), .. radio],
            VirtualRadio.Environment
        );
        using ChildProcess transmitter = installed.Start(
            [installed.Compiled("soapy_transmit"), .. radio, "--transmit", "1"],
            VirtualRadio.Environment
        );
        receiver.WaitUntil(() => receiver.Output.Contains("(mode . pas)") || transmitter.Process.HasExited, "a frame");
        Assert.False(transmitter.Process.HasExited, transmitter.Errors);
    }

    public sealed class Installation : IDisposable
    {
        private readonly TempFolder home = new();
        private readonly Lazy<ChildResult> compilation;

        public Installation() =>
            compilation = new(() =>
            {
                Run([Checkout.PathOf("flowgraphs", "install"), "--radio", ChildProcess.RadioPath]);
                return Run([ChildProcess.Require("grcc"), "-o", home.Root, .. Flowgraphs]);
            });

        public static string[] Flowgraphs =>
            Directory.GetFiles(Checkout.PathOf("flowgraphs"), "*.grc", SearchOption.AllDirectories);

        public string Compiled(string name)
        {
            Assert.DoesNotContain("Error", compilation.Value.Output + compilation.Value.Errors);
            return home.PathOf($"{name}.py");
        }

        public void Dispose() => home.Dispose();

        internal ChildProcess Start(string[] arguments, IReadOnlyDictionary<string, string>? environment = null)
        {
            _ = compilation.Value;
            return StartInHome(arguments, environment);
        }

        private ChildProcess StartInHome(string[] arguments, IReadOnlyDictionary<string, string>? environment = null) =>
            GnuRadioPython.Start(
                arguments,
                home.Root,
                new Dictionary<string, string>(environment ?? new Dictionary<string, string>()) { ["HOME"] = home.Root }
            );

        private ChildResult Run(string[] arguments)
        {
            using ChildProcess process = StartInHome(arguments);
            ChildResult result = process.Finish();
            Assert.True(result.ExitCode == 0, result.Output + result.Errors);
            return result;
        }
    }
}
