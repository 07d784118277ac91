namespace Radio.Soapy;

/// <summary>
/// One channel's gains, as a whole and by stage. Getters tell what the radio really took. A transmit gain is never set
/// above what was asked for.
/// </summary>
/// <param name="channel">The channel.</param>
/// <param name="step">The step to keep to, if the driver's own cannot be trusted.</param>
internal class GainControl(SoapyChannel channel, double step = 0)
{
    // Drivers keep gains in single precision.
    protected const double Slack = 1e-3;

    /// <summary>The overall gains that work.</summary>
    public virtual SettingRange Range => OnSteps(channel.GainRange);

    public virtual double Overall => channel.Gain;

    public string[] StageNames => channel.GainStages;

    public (string Name, double Db)[] Stages => [.. StageNames.Select(name => (name, Stage(name)))];

    protected SoapyChannel Channel => channel;

    public virtual SettingRange StageRange(string name) => OnSteps(channel.StageRange(name));

    public virtual double Stage(string name) => channel.StageGain(name);

    public virtual void SetOverall(double decibels)
    {
        // SoapySDR leaves the step out when it adds up the stages' ranges.
        SettingRange range = Range;
        double finest = StageNames.Select(name => StageRange(name).Step).DefaultIfEmpty().Min();
        Set(
            decibels,
            range.Step > 0 ? range : range with { Step = finest },
            value => channel.Gain = value,
            () => Overall
        );
    }

    public virtual void SetStage(string name, double decibels) =>
        Set(decibels, StageRange(name), value => channel.SetStageGain(name, value), () => Stage(name));

    /// <summary>Lowers stages before it raises any, so that the total never passes both the old and the new one.</summary>
    public void SetStages(IEnumerable<(string Name, double Db)> stages)
    {
        foreach ((string name, double decibels) in stages.OrderBy(stage => stage.Db > Stage(stage.Name)).ToArray())
        {
            SetStage(name, decibels);
        }
    }

    protected static double StepDown(double decibels, double step) => Math.Floor(decibels / step + Slack) * step + 0.0;

    private SettingRange OnSteps(SettingRange range) =>
        step > 0 ? new(0 - StepDown(-range.Minimum, step), StepDown(range.Maximum, step), step) : range;

    private void Set(double decibels, SettingRange range, Action<double> write, Func<double> read)
    {
        if (channel.Direction == Direction.Receive)
        {
            write(step > 0 ? StepDown(decibels + step / 2, step) : decibels);
            return;
        }

        // A driver that still rounds up is asked for less until it does not.
        double retreat = Math.Max(range.Step, 0.25);
        double request = range.Step > 0 ? StepDown(decibels, range.Step) : decibels;
        do
        {
            write(Math.Max(request, range.Minimum));
            request -= retreat;
        } while (read() > decibels + Slack && request + retreat > range.Minimum);
    }
}
