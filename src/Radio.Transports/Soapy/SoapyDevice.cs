using Microsoft.Win32.SafeHandles;
using static Radio.Transports.Soapy.SoapyLibrary;
using static Radio.Transports.Soapy.SoapyNative;

namespace Radio.Transports.Soapy;

/// <summary>An open SoapySDR device. It stays open until its streams are closed too. Failures are <see cref="SoapyException"/>s.</summary>
internal sealed unsafe class SoapyDevice() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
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
        SoapyDevice device = SoapySDRDevice_makeStrArgs(arguments);
        return device.IsInvalid ? throw LastError(StreamCode.Ok) : device;
    }

    /// <summary>The first channel in that direction; null if there is none, as on a radio that only receives.</summary>
    public SoapyChannel? Channel(Direction direction) =>
        Checked(SoapySDRDevice_getNumChannels(this, direction)) > 0 ? new(this, direction) : null;

    protected override bool ReleaseHandle() => SoapySDRDevice_unmake(handle) == 0;
}
