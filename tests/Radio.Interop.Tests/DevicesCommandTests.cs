using System.Text.Json;
using Radio.Soapy;

namespace Radio.Interop.Tests;

public sealed class DevicesCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void ARadioIsListedAndDescribed()
    {
        Assert.Equal(
            "driver=virtual",
            Assert
                .Single(Run(VirtualRadio.Environment, "devices", "--json").JsonLines())
                .GetProperty("device")
                .GetString()
        );

        JsonElement radio = Assert.Single(
            Run(
                    VirtualRadio.Environment,
                    "devices",
                    "--json",
                    "--device",
                    VirtualRadio.Device(folder, "bits=8,duplex=half")
                )
                .JsonLines()
        );
        Assert.False(radio.GetProperty("full_duplex").GetBoolean());
        Assert.Equal("CS8", radio.GetProperty("receive").GetProperty("native_format").GetString());
        Assert.Equal(
            6e9,
            radio.GetProperty("transmit").GetProperty("frequency_hz")[0].GetProperty("maximum").GetDouble()
        );
    }

    [Fact]
    public void WithoutTheLibraryADeviceSaysWhatToInstallAndTheRestWorks()
    {
        var absent = new Dictionary<string, string> { [SoapyLibrary.PathVariable] = folder.PathOf("absent.so") };
        Run(absent, "daemon", "--http", "off", "--log-level", "warning", "--device", "driver=virtual")
            .AssertRefused("apt install libsoapysdr0.8", exitCode: 1);
        Assert.Single(
            Run(
                    absent,
                    "encode",
                    "--mode",
                    "pas",
                    "--add-fcs",
                    "--psdu",
                    folder.Write("psdu.txt", "00"),
                    "--out",
                    "a.cf32",
                    "--json"
                )
                .JsonLines()
        );
    }

    [SkippableFact]
    public void AnotherAbiIsRefusedBeforeAnyCall()
    {
        folder.Write("old.cpp", """extern "C" const char *SoapySDR_getABIVersion() { return "0.7"; }""");
        using var compiler = new ChildProcess(
            ChildProcess.Require("g++"),
            ["-shared", "-fPIC", "old.cpp", "-o", "old.so"],
            folder.Root
        );
        Assert.Equal(0, compiler.Finish().ExitCode);
        Run(new Dictionary<string, string> { [SoapyLibrary.PathVariable] = folder.PathOf("old.so") }, "devices")
            .AssertRefused("has ABI 0.7, and 0.8 is needed", exitCode: 1);
    }

    private ChildResult Run(IReadOnlyDictionary<string, string> environment, params string[] arguments)
    {
        using var radio = new ChildProcess(ChildProcess.RadioPath, arguments, folder.Root, environment);
        return radio.Finish();
    }
}
