using Radio.Interop.Tests.GnuRadio;

namespace Radio.Interop.Tests.Profiles;

/// <summary>The virtual radio's profiles, driven from Python through SoapySDR alone, so that our transport has no say.</summary>
public sealed class ProfileTests
{
    [SkippableTheory]
    [InlineData("settings")]
    [InlineData("signals")]
    [InlineData("streams")]
    [Trait("Category", "Long")]
    public void TheProfilesBehaveAsTheirDriversSourcesSay(string subject)
    {
        using ChildProcess python = GnuRadioPython.Start(
            ["-m", "unittest", subject],
            Checkout.PathOf("tests", "Radio.Interop.Tests", "Profiles"),
            VirtualRadio.Environment
        );
        ChildResult result = python.Finish();
        Assert.True(result.ExitCode == 0, result.Errors);
        Assert.Matches("Ran [1-9]", result.Errors);
    }
}
