using System.Text.Json.Serialization;

namespace Radio.Soapy;

/// <summary>How to set a radio up. Frequencies are in hertz and gains in dB. Null leaves a setting to the driver, unless noted.</summary>
internal sealed record RadioSettings
{
    /// <summary>SoapySDR arguments, which must name the driver: "driver=uhd,serial=123".</summary>
    public string Device { get; init; } = "";

    public double? Frequency { get; init; }

    public double SampleRate { get; init; } = 20e6;

    /// <summary>The width of the analogue filter. Null asks for the sample rate.</summary>
    public double? Bandwidth { get; init; }

    public double? RxGain { get; init; }

    /// <summary>Null is the radio's lowest gain, which is the safe one on a cable.</summary>
    public double? TxGain { get; init; }

    /// <summary>Named stages, as "LNA=16,VGA=20", set after <see cref="RxGain"/>. Read back, it lists every stage.</summary>
    public string? RxGainStages { get; init; }

    public string? TxGainStages { get; init; }

    /// <summary>Which of the radio's channels to use, in both directions.</summary>
    public int Channel { get; init; }

    /// <summary>The driver's stream arguments, as "K=V,...". They override ours. Read back, it has both.</summary>
    public string? StreamArgs { get; init; }

    /// <summary>Only read back: the device arguments that were added to <see cref="Device"/>.</summary>
    public string? AddedDeviceArgs { get; init; }

    /// <summary>Moves the local oscillator, and its leakage, this far from the centre of the channel.</summary>
    public double? LoOffset { get; init; }

    public string? RxAntenna { get; init; }

    public string? TxAntenna { get; init; }

    public string? ClockSource { get; init; }

    /// <summary>Until this and <see cref="Frequency"/> are set, the transmit side of the radio is left untouched.</summary>
    public bool Transmit { get; init; }

    /// <summary>Streams in the radio's own integer format, and converts here rather than in the driver.</summary>
    public bool NativeFormat { get; init; }

    [JsonIgnore]
    public RadioGain? GivenRxGain => RxGain is null && RxGainStages is null ? null : new(RxGain, RxGainStages);

    [JsonIgnore]
    public RadioGain? GivenTxGain => TxGain is null && TxGainStages is null ? null : new(TxGain, TxGainStages);

    public RadioSettings WithRxGain(RadioGain? gain) =>
        gain is null ? this : this with { RxGain = gain.Db, RxGainStages = gain.Stages };

    public RadioSettings WithTxGain(RadioGain? gain) =>
        gain is null ? this : this with { TxGain = gain.Db, TxGainStages = gain.Stages };

    /// <summary>The driver that the arguments name. Without one, SoapySDR would run every module's search, some over the network.</summary>
    public static string DriverOf(string device) =>
        DriverArguments.Parse(device)["driver"] is { Length: > 0 } driver
            ? driver
            : throw new BadInputException(
                $"The device '{device}' must name its driver, as in driver=uhd or driver=hackrf. 'radio devices' lists what is attached."
            );
}
