using System.Runtime.InteropServices;

namespace Radio.Soapy;

/// <summary>
/// The C API of SoapySDR 0.8. Strings come back as pointers, since some are borrowed and a marshaller would free them.
/// A C bool is one byte, and a C long differs by platform.
/// </summary>
internal static unsafe partial class SoapyNative
{
    public const string Library = "SoapySDR";

    [LibraryImport(Library)]
    public static partial nint SoapySDR_getLibVersion();

    [LibraryImport(Library)]
    public static partial void SoapySDR_registerLogHandler(delegate* unmanaged<int, nint, void> handler);

    [LibraryImport(Library)]
    public static partial nint SoapySDR_errToStr(StreamCode code);

    [LibraryImport(Library)]
    public static partial void SoapySDR_free(void* memory);

    [LibraryImport(Library)]
    public static partial void SoapySDRStrings_clear(nint** strings, nuint length);

    [LibraryImport(Library)]
    public static partial void SoapySDRKwargs_clear(Kwargs* arguments);

    [LibraryImport(Library)]
    public static partial void SoapySDRKwargsList_clear(Kwargs* list, nuint length);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial Kwargs SoapySDRKwargs_fromString(string markup);

    [LibraryImport(Library)]
    public static partial void SoapySDRArgInfoList_clear(ArgInfo* list, nuint length);

    [LibraryImport(Library)]
    public static partial void SoapySDR_loadModules();

    [LibraryImport(Library)]
    public static partial nint* SoapySDR_listModules(out nuint length);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial Kwargs SoapySDR_getLoaderResult(string module);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_lastStatus();

    [LibraryImport(Library)]
    public static partial nint SoapySDRDevice_lastError();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial Kwargs* SoapySDRDevice_enumerateStrArgs(string arguments, out nuint length);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial SoapyDevice SoapySDRDevice_makeStrArgs(string arguments);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_unmake(nint device);

    [LibraryImport(Library)]
    public static partial nint SoapySDRDevice_getDriverKey(SoapyDevice device);

    [LibraryImport(Library)]
    public static partial nint SoapySDRDevice_getHardwareKey(SoapyDevice device);

    [LibraryImport(Library)]
    public static partial Kwargs SoapySDRDevice_getHardwareInfo(SoapyDevice device);

    [LibraryImport(Library)]
    public static partial nuint SoapySDRDevice_getNumChannels(SoapyDevice device, Direction direction);

    [LibraryImport(Library)]
    public static partial byte SoapySDRDevice_getFullDuplex(SoapyDevice device, Direction direction, nuint channel);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setMasterClockRate(SoapyDevice device, double rate);

    [LibraryImport(Library)]
    public static partial double SoapySDRDevice_getMasterClockRate(SoapyDevice device);

    [LibraryImport(Library)]
    public static partial nint* SoapySDRDevice_listClockSources(SoapyDevice device, out nuint length);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SoapySDRDevice_setClockSource(SoapyDevice device, string source);

    [LibraryImport(Library)]
    public static partial nint SoapySDRDevice_getClockSource(SoapyDevice device);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial byte SoapySDRDevice_hasHardwareTime(SoapyDevice device, string what);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long SoapySDRDevice_getHardwareTime(SoapyDevice device, string what);

    [LibraryImport(Library)]
    public static partial nint* SoapySDRDevice_listAntennas(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        out nuint length
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SoapySDRDevice_setAntenna(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        string name
    );

    [LibraryImport(Library)]
    public static partial nint SoapySDRDevice_getAntenna(SoapyDevice device, Direction direction, nuint channel);

    [LibraryImport(Library)]
    public static partial byte SoapySDRDevice_hasGainMode(SoapyDevice device, Direction direction, nuint channel);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setGainMode(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        byte automatic
    );

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setGain(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        double gain
    );

    [LibraryImport(Library)]
    public static partial double SoapySDRDevice_getGain(SoapyDevice device, Direction direction, nuint channel);

    [LibraryImport(Library)]
    public static partial SettingRange SoapySDRDevice_getGainRange(
        SoapyDevice device,
        Direction direction,
        nuint channel
    );

    [LibraryImport(Library)]
    public static partial nint* SoapySDRDevice_listGains(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        out nuint length
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SoapySDRDevice_setGainElement(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        string name,
        double gain
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial double SoapySDRDevice_getGainElement(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        string name
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial SettingRange SoapySDRDevice_getGainElementRange(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        string name
    );

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setFrequency(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        double frequency,
        Kwargs* arguments
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SoapySDRDevice_setFrequencyComponent(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        string name,
        double frequency,
        Kwargs* arguments
    );

    [LibraryImport(Library)]
    public static partial double SoapySDRDevice_getFrequency(SoapyDevice device, Direction direction, nuint channel);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial double SoapySDRDevice_getFrequencyComponent(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        string name
    );

    [LibraryImport(Library)]
    public static partial nint* SoapySDRDevice_listFrequencies(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        out nuint length
    );

    [LibraryImport(Library)]
    public static partial SettingRange* SoapySDRDevice_getFrequencyRange(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        out nuint length
    );

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setSampleRate(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        double rate
    );

    [LibraryImport(Library)]
    public static partial double SoapySDRDevice_getSampleRate(SoapyDevice device, Direction direction, nuint channel);

    [LibraryImport(Library)]
    public static partial SettingRange* SoapySDRDevice_getSampleRateRange(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        out nuint length
    );

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setBandwidth(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        double bandwidth
    );

    [LibraryImport(Library)]
    public static partial double SoapySDRDevice_getBandwidth(SoapyDevice device, Direction direction, nuint channel);

    [LibraryImport(Library)]
    public static partial SettingRange* SoapySDRDevice_getBandwidthRange(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        out nuint length
    );

    [StructLayout(LayoutKind.Sequential)]
    public struct Kwargs
    {
        public nuint Size;
        public nint* Keys;
        public nint* Values;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ArgInfo
    {
        public nint Key;
        public nint Value;
        public nint Name;
        public nint Description;
        public nint Units;
        public int Type;
        public SettingRange Range;
        public nuint OptionCount;
        public nint* Options;
        public nint* OptionNames;
    }
}
