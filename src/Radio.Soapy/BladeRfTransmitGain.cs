namespace Radio.Soapy;

/// <summary>
/// A bladeRF 2.0 is muted until its stream starts, and only the overall gain is kept for then: the one stage reads as muted,
/// and what is written to it is lost. So the stage goes through the overall gain, which is a constant above it.
/// Whole decibels keep both off the listed lowest gain, which the driver rounds to one that can never be unmuted.
/// </summary>
internal sealed class BladeRfTransmitGain(SoapyChannel channel) : GainControl(channel, step: 1)
{
    public override double Stage(string name) => Overall - OffsetOf(name);

    public override void SetStage(string name, double decibels) => SetOverall(decibels + OffsetOf(name));

    private double OffsetOf(string stage) => Range.Maximum - StageRange(stage).Maximum;
}
