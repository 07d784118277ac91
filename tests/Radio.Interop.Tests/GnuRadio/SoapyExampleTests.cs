namespace Radio.Interop.Tests.GnuRadio;

/// <summary>The Soapy example flowgraphs, run by GNU Radio on profiles that refuse what the real drivers refuse.</summary>
public sealed class SoapyExampleTests(CompanionTests.Installation installed)
    : IClassFixture<CompanionTests.Installation>
{
    [SkippableFact]
    public void FramesCrossTwoB210s() => AssertFramesCross("b210", "20M");

    [SkippableTheory]
    [Trait("Category", "Long")]
    [InlineData("b210", "5M")]
    [InlineData("n210", "20M")]
    [InlineData("lime", "20M")]
    [InlineData("pluto", "5M")]
    public void FramesCrossTheOtherProfiles(string profile, string rate) => AssertFramesCross(profile, rate);

    private void AssertFramesCross(string profile, string rate)
    {
        using var folder = new TempFolder();
        string device = $"profile={profile},medium={folder.PathOf("medium")},idle=0.02";
        string[] radio = ["--device-args", device, "--frequency", "2.412G", "--sample-rate", rate];
        using ChildProcess receiver = installed.Start(
            [installed.Compiled("soapy_receive"), .. radio, "--gain", "30"],
            VirtualRadio.Environment
        );
        using ChildProcess transmitter = installed.Start(
            [installed.Compiled("soapy_transmit"), .. radio, "--gain", "10", "--transmit", "1"],
            VirtualRadio.Environment
        );
        receiver.WaitUntil(() => receiver.Output.Contains("(mode . pas)") || transmitter.Process.HasExited, "a frame");
        Assert.False(transmitter.Process.HasExited, transmitter.Errors);
    }
}
