using System.Text.Json;
using Radio.Interop.Tests.GnuRadio;

namespace Radio.Interop.Tests;

public sealed class MeasureTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // GNU Radio turns the I branch where we turn Q, so its phases have the opposite sign.
    [SkippableFact]
    public void GnuRadiosImbalanceIsFoundAtEachEnd()
    {
        Encode("legacy-24", "20M");
        JsonElement quality = ImpairAndMeasure("20M", "imbalance", "1", "5", "0.001", "-0.6", "3");

        Assert.Equal(1, quality.GetProperty("tx_iq_gain_db").GetDouble(), 0.03);
        Assert.Equal(-5, quality.GetProperty("tx_iq_phase_deg").GetDouble(), 0.1);
        Assert.Equal(-0.6, quality.GetProperty("rx_iq_gain_db").GetDouble(), 0.03);
        Assert.Equal(-3, quality.GetProperty("rx_iq_phase_deg").GetDouble(), 0.1);
        Assert.Equal(20e3, quality.GetProperty("cfo_hz").GetDouble(), 50.0);
    }

    [SkippableTheory]
    [InlineData("1", "5", "0", "0", "0")]
    [InlineData("0", "0", "0.001", "1", "5")]
    public void GnuRadiosImbalanceAtOneEndIsTheTotal(params string[] settings)
    {
        Encode("pas", "20M");
        JsonElement quality = ImpairAndMeasure("20M", ["imbalance", .. settings]);

        Assert.Equal(1, quality.GetProperty("iq_gain_db").GetDouble(), 0.03);
        Assert.Equal(-5, quality.GetProperty("iq_phase_deg").GetDouble(), 0.1);
    }

    [SkippableTheory]
    [InlineData("legacy-54", "4", -21.7)]
    [InlineData("pas", "8", -34.6)]
    public void AnOutsideAmplifierGivesItsKnownEvm(string mode, string backOffDb, double evmDb)
    {
        Encode(mode, "80M");
        Assert.Equal(evmDb, ImpairAndMeasure("80M", "amplifier", backOffDb).GetProperty("evm_db").GetDouble(), 0.5);
    }

    [SkippableFact]
    public void ARadioIsHeardUntilEnoughFramesHaveCome()
    {
        string listener = VirtualRadio.Device(folder, "idle=0.02,patience=60,noise=-50");
        string sender = VirtualRadio.Device(folder, "idle=0.02,patience=60,listeners=1,ppm=10");
        using ChildProcess measure = Start("measure", "--device", listener, "--frames", "10", "--seconds", "120");
        using ChildProcess experiment = Start(
            "experiment",
            "--role",
            "transmit",
            "--device",
            sender,
            "--levels",
            "-15",
            "--tx-gain",
            "0"
        );
        JsonElement[] modes = measure.Finish().JsonLines();

        Assert.Equal(10, modes.Sum(mode => mode.GetProperty("frames").GetInt32()));
        Assert.All(modes, mode => Assert.Equal(24120, mode.GetProperty("cfo_hz").GetDouble(), 300.0));
        Assert.All(modes, mode => Assert.InRange(mode.GetProperty("evm_db").GetDouble(), -45, -25));
    }

    [SkippableFact]
    public void ASilentRadioIsGivenUpInTime()
    {
        using ChildProcess measure = Start("measure", "--device", VirtualRadio.Device(folder), "--seconds", "0.1");
        ChildResult result = measure.Finish();

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("No frame", result.Errors);
    }

    private ChildProcess Start(params string[] arguments) =>
        new(
            ChildProcess.RadioPath,
            [.. arguments, "--frequency", "2.412G", "--json"],
            folder.Root,
            VirtualRadio.Environment
        );

    private void Encode(string mode, string rate)
    {
        byte[] bytes = new byte[30_000];
        new SeededRandom(1).Fill(bytes);
        string psdus = folder.Write("psdus.txt", string.Join('\n', bytes.Chunk(1000).Select(Convert.ToHexString)));
        Run("encode", "--mode", mode, "--psdu", psdus, "--add-fcs", "--sample-rate", rate, "--out", "clean.cf32");
    }

    private JsonElement ImpairAndMeasure(string rate, params string[] fault)
    {
        string[] arguments = [GnuRadioPython.Script("impair.py"), "clean.cf32", "impaired.cf32", .. fault];
        using ChildProcess python = GnuRadioPython.Start(arguments, folder.Root);
        python.Finish().JsonLines();
        return Run("measure", "impaired.cf32", "--sample-rate", rate);
    }

    private JsonElement Run(params string[] arguments) =>
        Assert.Single(ChildProcess.RunRadio(folder.Root, [.. arguments, "--json"]).JsonLines());
}
