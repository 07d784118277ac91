namespace Radio.Soapy;

/// <summary>
/// The driver reads back what it was told, while the stages round it down, so only true steps are asked of it. Its overall
/// gain is never used: that asks for steps that do not exist, and switches the amplifier of whichever direction is running.
/// </summary>
internal sealed class HackRfGain(SoapyChannel channel) : GainControl(channel)
{
    private const double AmplifierDb = 14;

    public override SettingRange Range => Channel.GainRange with { Step = StepOf("VGA") };

    public override SettingRange StageRange(string name) => Channel.StageRange(name) with { Step = StepOf(name) };

    public override void SetStage(string name, double decibels) =>
        Channel.SetStageGain(name, StepDown(decibels, StepOf(name)));

    /// <summary>The amplifier comes last, as it is what a strong signal destroys.</summary>
    public override void SetOverall(double decibels)
    {
        SettingRange range = Range;
        double total = StepDown(decibels, range.Step);
        double amplifier = total > range.Maximum - AmplifierDb ? AmplifierDb : 0;
        double rest = total - amplifier;
        if (Channel.Direction == Direction.Transmit)
        {
            SetStages([("AMP", amplifier), ("VGA", rest)]);
            return;
        }

        // The LNA takes the step nearest to half.
        SettingRange steps = StageRange("LNA");
        double lna = Math.Min(StepDown((rest + steps.Step) / 2, steps.Step), steps.Maximum);
        SetStages([("AMP", amplifier), ("LNA", lna), ("VGA", rest - lna)]);
    }

    private double StepOf(string stage) =>
        (stage, Channel.Direction) switch
        {
            ("AMP", _) => AmplifierDb,
            ("LNA", _) => 8,
            (_, Direction.Receive) => 2,
            _ => 1,
        };
}
