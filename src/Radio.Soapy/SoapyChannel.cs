using System.Globalization;
using Radio.Streaming;
using static Radio.Soapy.SoapyLibrary;
using static Radio.Soapy.SoapyNative;

namespace Radio.Soapy;

/// <summary>The settings of one receive or transmit channel. Getters read back from the driver.</summary>
internal sealed unsafe class SoapyChannel(SoapyDevice device, Direction direction, int index)
{
    public Direction Direction => direction;

    public nuint Index => (nuint)index;

    /// <summary>The gains as they really are. The members here that set and get gains are the driver's own.</summary>
    public GainControl Gains => device.Traits.Gains(this);

    public string[] GainStages =>
        Checked(TakeStrings(SoapySDRDevice_listGains(device, direction, Index, out nuint count), count));

    public string[] StreamArgumentKeys =>
        TakeKeys(SoapySDRDevice_getStreamArgsInfo(device, direction, Index, out nuint count), count);

    public string[] Antennas =>
        Checked(TakeStrings(SoapySDRDevice_listAntennas(device, direction, Index, out nuint count), count));

    public SettingRange GainRange => Checked(SoapySDRDevice_getGainRange(device, direction, Index));

    public SettingRange[] FrequencyRanges =>
        TakeRanges(SoapySDRDevice_getFrequencyRange(device, direction, Index, out nuint count), count);

    public SettingRange[] SampleRateRanges =>
        TakeRanges(SoapySDRDevice_getSampleRateRange(device, direction, Index, out nuint count), count);

    public SettingRange[] BandwidthRanges =>
        TakeRanges(SoapySDRDevice_getBandwidthRange(device, direction, Index, out nuint count), count);

    /// <summary>Whether a digital mixer can undo an offset of the local oscillator. Without one, an offset only mistunes.</summary>
    public bool HasDigitalMixer =>
        Checked(TakeStrings(SoapySDRDevice_listFrequencies(device, direction, Index, out nuint count), count))
            .Contains("BB");

    public double Frequency =>
        device.Traits.TunesByComponent
            ? Component("RF") + Component("BB")
            : Checked(SoapySDRDevice_getFrequency(device, direction, Index));

    public double LoOffset => Component("RF") - Frequency;

    public (string Name, double FullScale) NativeFormat =>
        (TakeString(SoapySDRDevice_getNativeStreamFormat(device, direction, Index, out double fullScale)), fullScale);

    public string Antenna
    {
        get => TakeString(SoapySDRDevice_getAntenna(device, direction, Index));
        set => ThrowIfFailed(SoapySDRDevice_setAntenna(device, direction, Index, value));
    }

    public double Gain
    {
        get => Checked(SoapySDRDevice_getGain(device, direction, Index));
        set => ThrowIfFailed(SoapySDRDevice_setGain(device, direction, Index, value));
    }

    public double SampleRate
    {
        get => Checked(SoapySDRDevice_getSampleRate(device, direction, Index));
        set => ThrowIfFailed(SoapySDRDevice_setSampleRate(device, direction, Index, value));
    }

    public double Bandwidth
    {
        get => Checked(SoapySDRDevice_getBandwidth(device, direction, Index));
        set => ThrowIfFailed(SoapySDRDevice_setBandwidth(device, direction, Index, value));
    }

    public SettingRange StageRange(string name) =>
        Checked(SoapySDRDevice_getGainElementRange(device, direction, Index, name));

    public double StageGain(string name) => Checked(SoapySDRDevice_getGainElement(device, direction, Index, name));

    public void SetStageGain(string name, double decibels) =>
        ThrowIfFailed(SoapySDRDevice_setGainElement(device, direction, Index, name, decibels));

    public void Tune(double frequency, double loOffset)
    {
        if (device.Traits.TunesByComponent)
        {
            TuneComponents(frequency, loOffset);
            return;
        }

        Kwargs arguments = SoapySDRKwargs_fromString(
            loOffset != 0 ? string.Create(CultureInfo.InvariantCulture, $"OFFSET={loOffset:F0}") : ""
        );
        try
        {
            ThrowIfFailed(SoapySDRDevice_setFrequency(device, direction, Index, frequency, &arguments));
        }
        finally
        {
            SoapySDRKwargs_clear(&arguments);
        }
    }

    public void SwitchAutomaticGainOff()
    {
        if (Checked(SoapySDRDevice_hasGainMode(device, direction, Index)) != 0)
        {
            ThrowIfFailed(SoapySDRDevice_setGainMode(device, direction, Index, automatic: 0));
        }
    }

    /// <summary>A native format other than CS16 or CS8 is left to the driver to convert.</summary>
    public SoapyStream SetupStream(bool native, string? arguments = null)
    {
        (SampleFormat format, double usedRange) = (
            native || device.Traits.NeedsNativeFormat ? NativeFormat : default
        ) switch
        {
            ("CS16", > 0 and var fullScale) => (SampleFormat.Cs16, fullScale / 32768),
            ("CS8", > 0 and var fullScale) => (SampleFormat.Cs8, fullScale / 128),
            _ => (SampleFormat.Cf32, 1),
        };
        return new(device, this, format, (float)usedRange, device.StreamArguments(arguments).ToString());
    }

    private double Component(string name) =>
        Checked(SoapySDRDevice_getFrequencyComponent(device, direction, Index, name));

    // The mixer keeps its frequency until it is given another, so it is cleared when the offset goes.
    private void TuneComponents(double frequency, double loOffset)
    {
        ThrowIfFailed(SoapySDRDevice_setFrequencyComponent(device, direction, Index, "RF", frequency + loOffset, null));
        if (loOffset != 0 || Component("BB") != 0)
        {
            double rest = loOffset != 0 ? frequency - Component("RF") : 0;
            ThrowIfFailed(SoapySDRDevice_setFrequencyComponent(device, direction, Index, "BB", rest, null));
        }
    }
}
