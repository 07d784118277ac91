using Microsoft.Win32.SafeHandles;
using static Radio.Soapy.SoapyLibrary;
using static Radio.Soapy.SoapyNative;

namespace Radio.Soapy;

/// <summary>An open SoapySDR device. It stays open until its streams are closed too. Failures are <see cref="SoapyException"/>s.</summary>
internal sealed unsafe class SoapyDevice() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    public DriverTraits Traits { get; private set; } = new();

    /// <summary>All that it was opened with.</summary>
    public DriverArguments Arguments { get; private set; } = DriverArguments.Parse("");

    /// <summary>Those of <see cref="Arguments"/> that the user did not give.</summary>
    public string AddedArguments { get; private set; } = "";

    public string? Serial =>
        TakeArguments(Checked(SoapySDRDevice_getHardwareInfo(this))).GetValueOrDefault(Traits.SerialKey)
            is { Length: > 0 } serial
            ? serial
            : null;

    public double MasterClock
    {
        get => Checked(SoapySDRDevice_getMasterClockRate(this));
        set => ThrowIfFailed(SoapySDRDevice_setMasterClockRate(this, value));
    }

    public string Driver => TakeString(SoapySDRDevice_getDriverKey(this));

    public string Hardware => TakeString(SoapySDRDevice_getHardwareKey(this));

    public bool FullDuplex => Checked(SoapySDRDevice_getFullDuplex(this, Direction.Receive, 0)) != 0;

    public string[] ClockSources => Checked(TakeStrings(SoapySDRDevice_listClockSources(this, out nuint count), count));

    public string ClockSource
    {
        get => TakeString(SoapySDRDevice_getClockSource(this));
        set => ThrowIfFailed(SoapySDRDevice_setClockSource(this, value));
    }

    /// <summary>The time on the device's own clock, if it has one.</summary>
    public long? TimeNs =>
        Checked(SoapySDRDevice_hasHardwareTime(this, "")) != 0
            ? Checked(SoapySDRDevice_getHardwareTime(this, ""))
            : null;

    /// <summary>Call <see cref="SoapyLibrary.Require"/> first.</summary>
    public static SoapyDevice Make(string arguments)
    {
        string needed = Enumerate(arguments) is [var first, ..] ? DriverTable.DeviceArguments(first) : "";
        string added = DriverArguments.Parse(needed).Except(DriverArguments.Parse(arguments)).ToString();
        string all = added == "" ? arguments : $"{arguments},{added}";
        SoapyDevice device = SoapySDRDevice_makeStrArgs(all);
        if (device.IsInvalid)
        {
            throw LastError(StreamCode.Ok);
        }

        try
        {
            (device.Arguments, device.AddedArguments) = (DriverArguments.Parse(all), added);
            device.Traits = DriverTable.For(RadioSettings.DriverOf(arguments), device.Driver, device.Hardware);
            return device;
        }
        catch (SoapyException)
        {
            device.Dispose();
            throw;
        }
    }

    public int ChannelCount(Direction direction) => (int)Checked(SoapySDRDevice_getNumChannels(this, direction));

    /// <summary>Null if that direction has no channels, as on a radio that only receives. One past the last is refused.</summary>
    public SoapyChannel? Channel(Direction direction, int index = 0) =>
        ChannelCount(direction) switch
        {
            0 => null,
            int count when index >= 0 && index < count => new(this, direction, index),
            int count => throw new BadInputException(
                $"This radio has no {RadioChecks.Name(direction)} channel {index}. "
                    + $"It offers: {string.Join(", ", Enumerable.Range(0, count))}."
            ),
        };

    /// <summary>The user's stream arguments over ours.</summary>
    public DriverArguments StreamArguments(string? users) => DriverArguments.ForStream(Traits.StreamArguments, users);

    protected override bool ReleaseHandle() => SoapySDRDevice_unmake(handle) == 0;
}
