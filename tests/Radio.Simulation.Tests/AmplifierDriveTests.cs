using Radio.Phy;
using Radio.Phy.Measuring;

namespace Radio.Simulation.Tests;

public class AmplifierDriveTests
{
    // An independent simulation of the same amplifier meets -25 dB at a back-off of 5.2 dB, and -27 dB at 5.9.
    [Theory]
    [InlineData("legacy-54", false, -25, 5.2)]
    [InlineData("pas", false, -25, 5.2)]
    [InlineData("pas", true, -27, 5.9)]
    public void TheEvmLimitBindsADenseConstellation(string mode, bool byCode, double limitDb, double backOffDb)
    {
        DriveLimit drive = AmplifierDrive.LeastBackOff(Mode.Parse(mode), 200, byCode ? EvmRule.Code : EvmRule.Rate);

        Assert.Equal(DriveBound.Evm, drive.Bound);
        Assert.Equal(backOffDb, drive.BackOffDb, 0.2);
        Assert.InRange(drive.EvmDb, limitDb - 0.1, limitDb);
        Assert.True(drive.MaskMarginDb > 1);
    }

    [Fact]
    public void TheMaskBindsQpskAndTheAnswerRepeats()
    {
        DriveLimit drive = AmplifierDrive.LeastBackOff(Mode.Parse("legacy-12"), 200, EvmRule.Rate);

        Assert.Equal(DriveBound.Mask, drive.Bound);
        Assert.InRange(drive.MaskMarginDb, 0, 0.05);
        Assert.True(drive.EvmDb < drive.EvmLimitDb - 1);
        Assert.Equal(drive, AmplifierDrive.LeastBackOff(Mode.Parse("legacy-12"), 200, EvmRule.Code));
    }
}
