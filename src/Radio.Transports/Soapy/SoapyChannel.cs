using System.Globalization;
using static Radio.Transports.Soapy.SoapyLibrary;
using static Radio.Transports.Soapy.SoapyNative;

namespace Radio.Transports.Soapy;

/// <summary>The settings of a device's first receive or transmit channel. Getters read back from the driver.</summary>
internal sealed unsafe class SoapyChannel(SoapyDevice device, Direction direction)
{
    public Direction Direction => direction;

    public string[] Antennas =>
        Checked(TakeStrings(SoapySDRDevice_listAntennas(device, direction, 0, out nuint count), count));

    public SettingRange GainRange => Checked(SoapySDRDevice_getGainRange(device, direction, 0));

    public SettingRange[] FrequencyRanges =>
        TakeRanges(SoapySDRDevice_getFrequencyRange(device, direction, 0, out nuint count), count);

    public SettingRange[] SampleRateRanges =>
        TakeRanges(SoapySDRDevice_getSampleRateRange(device, direction, 0, out nuint count), count);

    public SettingRange[] BandwidthRanges =>
        TakeRanges(SoapySDRDevice_getBandwidthRange(device, direction, 0, out nuint count), count);

    /// <summary>Whether a digital mixer can undo an offset of the local oscillator. Without one, an offset only mistunes.</summary>
    public bool HasDigitalMixer =>
        Checked(TakeStrings(SoapySDRDevice_listFrequencies(device, direction, 0, out nuint count), count))
            .Contains("BB");

    public double Frequency => Checked(SoapySDRDevice_getFrequency(device, direction, 0));

    public double LoOffset => Checked(SoapySDRDevice_getFrequencyComponent(device, direction, 0, "RF")) - Frequency;

    public (string Name, double FullScale) NativeFormat =>
        (TakeString(SoapySDRDevice_getNativeStreamFormat(device, direction, 0, out double fullScale)), fullScale);

    public string Antenna
    {
        get => TakeString(SoapySDRDevice_getAntenna(device, direction, 0));
        set => ThrowIfFailed(SoapySDRDevice_setAntenna(device, direction, 0, value));
    }

    public double Gain
    {
        get => Checked(SoapySDRDevice_getGain(device, direction, 0));
        set => ThrowIfFailed(SoapySDRDevice_setGain(device, direction, 0, value));
    }

    public double SampleRate
    {
        get => Checked(SoapySDRDevice_getSampleRate(device, direction, 0));
        set => ThrowIfFailed(SoapySDRDevice_setSampleRate(device, direction, 0, value));
    }

    public double Bandwidth
    {
        get => Checked(SoapySDRDevice_getBandwidth(device, direction, 0));
        set => ThrowIfFailed(SoapySDRDevice_setBandwidth(device, direction, 0, value));
    }

    public void Tune(double frequency, double? loOffset)
    {
        Kwargs arguments = SoapySDRKwargs_fromString(
            loOffset is double offset and not 0
                ? string.Create(CultureInfo.InvariantCulture, $"OFFSET={offset:F0}")
                : ""
        );
        try
        {
            ThrowIfFailed(SoapySDRDevice_setFrequency(device, direction, 0, frequency, &arguments));
        }
        finally
        {
            SoapySDRKwargs_clear(&arguments);
        }
    }

    public void SwitchAutomaticGainOff()
    {
        if (Checked(SoapySDRDevice_hasGainMode(device, direction, 0)) != 0)
        {
            ThrowIfFailed(SoapySDRDevice_setGainMode(device, direction, 0, automatic: 0));
        }
    }

    /// <summary>A native format other than CS16 or CS8 is left to the driver to convert.</summary>
    public SoapyStream SetupStream(bool native) =>
        (native ? NativeFormat : default) switch
        {
            ("CS16", > 0 and var fullScale) => new(device, direction, SampleFormat.Cs16, (float)(fullScale / 32768)),
            ("CS8", > 0 and var fullScale) => new(device, direction, SampleFormat.Cs8, (float)(fullScale / 128)),
            _ => new(device, direction, SampleFormat.Cf32, 1),
        };
}
