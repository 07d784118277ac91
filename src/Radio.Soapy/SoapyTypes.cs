using System.Runtime.InteropServices;

namespace Radio.Soapy;

internal enum Direction
{
    Transmit = 0,
    Receive = 1,
}

/// <summary>What a stream call returns in place of a count.</summary>
internal enum StreamCode
{
    Ok = 0,
    Timeout = -1,
    StreamError = -2,
    Corruption = -3,
    Overflow = -4,
    NotSupported = -5,
    TimeError = -6,
    Underflow = -7,
}

/// <summary>SoapySDR's stream flags.</summary>
[Flags]
internal enum StreamMarks
{
    None = 0,
    EndBurst = 2,
    HasTime = 4,

    /// <summary>An overflow cut this read short, so a gap follows it.</summary>
    EndAbrupt = 8,
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct SettingRange(double Minimum, double Maximum, double Step);

/// <summary>A call into the library or a driver failed. The message is the driver's.</summary>
internal sealed class SoapyException(string message) : Exception(message);
