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

    [SkippableFact]
    [Trait("Category", "Long")]
    public void OnlyAB2xxIsGivenAMasterClockAndTheUsersOwnIsKept()
    {
        const string Script = """
            from radio_blocks.radios import device_arguments
            for case in ["uhd ", "uhd master_clock_rate=40e6", "uhd type=x300", "uhd addr=usrp", "hackrf "]:
                print(device_arguments(*case.split(" "), 20e6))
            """;
        using ChildProcess python = installed.Start(["-c", Script]);
        const string Frames = "num_recv_frames=256,num_send_frames=256";
        Assert.Equal(
            $"master_clock_rate=20000000.0,{Frames},\n{Frames},master_clock_rate=40e6\ntype=x300\naddr=usrp\n\n",
            python.Finish().Output
        );
    }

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
