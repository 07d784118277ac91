using Radio.Link;
using Radio.Phy.Waveform;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>The radio of one role, if it has one: what it is, and its gain within what the run may set.</summary>
internal sealed class StationRadio
{
    private readonly LinkRadio? radio;
    private readonly ExperimentRole role;
    private readonly Sampling sampling;
    private readonly SettingRange? range;

    public StationRadio(ExperimentPlan plan, ExperimentLink link, ExperimentRole role)
    {
        this.role = role;
        sampling = plan.Sampling;
        radio = (Sends ? plan.IqOut : plan.IqIn) is null ? link.Radio : null;
        range = radio?.Device.GainRange(Sends ? Direction.Transmit : Direction.Receive);
        if (Sends && range is SettingRange offered)
        {
            // Both the run's limit and the owner's hold. With neither, the gain may only fall.
            double?[] limits = [plan.MaxTxGain, radio!.MaxTxGain];
            double limit = limits.Min() ?? radio.Device.Actual.TxGain ?? offered.Minimum;
            range =
                limit >= offered.Minimum - 1e-6
                    ? offered with
                    {
                        Maximum = Math.Clamp(limit, offered.Minimum, offered.Maximum),
                    }
                    : throw new BadInputException(
                        $"--max-tx-gain: the radio's lowest transmit gain is {offered.Minimum} dB."
                    );
            if (radio.Device.Actual.TxGain > limit + 1e-6)
            {
                SetGain(new(limit));
            }
        }
    }

    public StationRecord Record =>
        new(role, sampling.SampleRate)
        {
            Driver = radio?.Device.Driver,
            Hardware = radio?.Device.Hardware,
            Serial = radio?.Device.Serial,
            Frequency = radio?.Frequency,
            Offset = sampling.Offset,
            Settings = radio?.Device.Actual,
            MinGainDb = range?.Minimum,
            MaxGainDb = range?.Maximum,
        };

    private bool Sends => role == ExperimentRole.Transmit;

    public void SetGain(RadioGain gain)
    {
        if (radio is null)
        {
            throw new BadInputException($"A gain was given for the role {role.Name()}, which has no radio.");
        }

        if (Sends)
        {
            radio.Retune(radio.Wanted.WithTxGain(gain), range?.Maximum);
        }
        else
        {
            radio.Retune(radio.Wanted.WithRxGain(gain));
        }
    }
}
