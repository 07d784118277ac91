using System.ComponentModel.DataAnnotations;
using Radio.Soapy;

namespace Radio.Settings;

/// <summary>The settings of a link, which the daemon and plans share. Null is a setting that was not given.</summary>
internal class SharedOptions
{
    private const int LongestArguments = 1000;
    private const int LongestName = 200;

    [Setting("ADDR", "Where samples come from: a ZeroMQ address, a file, or - for standard input.")]
    public string? IqIn { get; set; }

    [Setting("ADDR", "Where samples go.")]
    public string? IqOut { get; set; }

    [Setting("CHANNEL", "The built-in channel, like hiperlan2-d,cfo=20k,bits=8.")]
    public string? Channel { get; set; }

    [Setting("HZ", "Samples a second. Above the bandwidth this oversamples, and below it narrows the channel.")]
    [Range(1e5, 1e9)]
    public double? SampleRate { get; set; }

    [Setting(
        "HZ",
        "The channel's width, such as 10M. Default: from the mode and the sample rate.",
        Field = "channel_width"
    )]
    [Range(1e5, 1e9)]
    public double? Bandwidth { get; set; }

    [Setting("HZ", "The channel's centre above that of the samples, to move DC out of it. Needs oversampling.")]
    [Range(-1e9, 1e9)]
    public double? Offset { get; set; }

    [Setting(null, "Window the symbols even at the channel's own rate. Default: on with a radio.")]
    public bool? Window { get; set; }

    [Setting("DB", "Mean frame power below full scale. Default: 12.")]
    [Range(0, 100)]
    public double? BackOff { get; set; }

    [Setting("ARGS", "A SoapySDR radio, such as driver=hackrf.")]
    [MaxLength(LongestArguments)]
    public string? Device { get; set; }

    [Setting("HZ", "The channel's centre frequency.")]
    [Range(1e3, 1e12)]
    public double? Frequency { get; set; }

    [Setting("DB", "The radio's receive gain, or its stages: LNA=16,VGA=20.", RadioOnly = true)]
    public RadioGain? RxGain { get; set; }

    [Setting("DB", "The radio's transmit gain, or its stages.", RadioOnly = true)]
    public RadioGain? TxGain { get; set; }

    [Setting(
        "DB",
        "The most transmit gain that may be set. With --peer the default is the gain in force.",
        RadioOnly = true
    )]
    [Range(-RadioGain.Limit, RadioGain.Limit)]
    public double? MaxTxGain { get; set; }

    [Setting("N", "Which of the radio's channels to use. Default: 0.", RadioOnly = true)]
    [Range(0, 255)]
    public int? RadioChannel { get; set; }

    [Setting("NAME", "The radio's receive antenna.", RadioOnly = true)]
    [MaxLength(LongestName)]
    public string? RxAntenna { get; set; }

    [Setting("NAME", "The radio's transmit antenna.", RadioOnly = true)]
    [MaxLength(LongestName)]
    public string? TxAntenna { get; set; }

    [Setting("NAME", "The radio's clock source.", RadioOnly = true)]
    [MaxLength(LongestName)]
    public string? ClockSource { get; set; }

    [Setting("HZ", "How far from the carrier the radio tunes its oscillator.", RadioOnly = true)]
    [Range(-1e9, 1e9)]
    public double? LoOffset { get; set; }

    [Setting("HZ", "The bandwidth of the radio's analogue filter.", RadioOnly = true, Field = "bandwidth")]
    [Range(1e3, 1e9)]
    public double? FilterBandwidth { get; set; }

    [Setting("K=V,...", "Arguments for the driver's streams, such as buffer sizes.", RadioOnly = true)]
    [MaxLength(LongestArguments)]
    public string? StreamArgs { get; set; }

    [Setting(null, "Stream in the radio's own sample format instead of floats.", RadioOnly = true)]
    public bool? NativeFormat { get; set; }

    /// <summary>Where each given setting came from, by key: "RxGain in appsettings.json".</summary>
    public Dictionary<string, string> Origins { get; } = [];

    /// <summary>What to call a setting in a message: the spelling that the user gave it in.</summary>
    public string NameOf(string key) => Origins.GetValueOrDefault(key) ?? Setting.FlagOf(key);

    public BadInputException Refuse(string key, string reason) => new($"{NameOf(key)}: {reason}");

    /// <summary>Puts the setting's name before the message of a check that does not know it.</summary>
    public T Named<T>(string key, Func<T> check)
    {
        try
        {
            return check();
        }
        catch (BadInputException error)
        {
            throw Refuse(key, error.Message);
        }
    }

    /// <summary>The radio's settings with the given ones changed.</summary>
    public RadioSettings Change(RadioSettings radio) =>
        radio.WithRxGain(RxGain).WithTxGain(TxGain) with
        {
            Device = Device ?? radio.Device,
            Frequency = Frequency ?? radio.Frequency,
            Channel = RadioChannel ?? radio.Channel,
            RxAntenna = RxAntenna ?? radio.RxAntenna,
            TxAntenna = TxAntenna ?? radio.TxAntenna,
            ClockSource = ClockSource ?? radio.ClockSource,
            LoOffset = LoOffset ?? radio.LoOffset,
            Bandwidth = FilterBandwidth ?? radio.Bandwidth,
            StreamArgs = StreamArgs ?? radio.StreamArgs,
            NativeFormat = NativeFormat ?? radio.NativeFormat,
        };

    /// <summary>Takes those of the radio's settings that are not at their defaults.</summary>
    public void Describe(RadioSettings radio)
    {
        Device = radio.Device.Length > 0 ? radio.Device : null;
        Frequency = radio.Frequency;
        RxGain = radio.GivenRxGain;
        TxGain = radio.GivenTxGain;
        RadioChannel = radio.Channel == 0 ? null : radio.Channel;
        RxAntenna = radio.RxAntenna;
        TxAntenna = radio.TxAntenna;
        ClockSource = radio.ClockSource;
        LoOffset = radio.LoOffset;
        FilterBandwidth = radio.Bandwidth;
        StreamArgs = radio.StreamArgs;
        NativeFormat = radio.NativeFormat ? true : null;
    }
}
