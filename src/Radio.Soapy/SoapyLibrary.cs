using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using Radio.Streaming;
using static Radio.Soapy.SoapyNative;

namespace Radio.Soapy;

/// <summary>Loads SoapySDR when it is first needed, finds devices, and takes over the memory that the library returns.</summary>
internal static unsafe class SoapyLibrary
{
    public const string PathVariable = "SOAPY_SDR_LIBRARY";
    private const string Advice =
        "Install SoapySDR 0.8 and your radio's module. On Debian or Ubuntu: sudo apt install libsoapysdr0.8 soapysdr0.8-module-all";

    // 0.7 is tried last, only so that the error can name it.
    private static readonly string[] FileNames =
    [
        "libSoapySDR.so.0.8",
        "libSoapySDR.so.0.8-3",
        "libSoapySDR.so.0.8-2",
        "libSoapySDR.0.8.dylib",
        "/opt/homebrew/lib/libSoapySDR.0.8.dylib",
        Library,
        "libSoapySDR.so.0.7",
    ];

    private static readonly Lazy<string> Loaded = new(Load);
    private static volatile WarningLog? log;

    /// <summary>Loads the library and returns its version. Drivers' warnings go to the latest logger given.</summary>
    public static string Require(ILogger logger)
    {
        log = new WarningLog(logger, Library);
        return Loaded.Value;
    }

    /// <summary>The drivers of the installed modules, each with the reason why it failed to load, or an empty string.</summary>
    public static Dictionary<string, string> Drivers()
    {
        SoapySDR_loadModules();
        var drivers = new Dictionary<string, string>();
        foreach (string module in TakeStrings(SoapySDR_listModules(out nuint count), count))
        {
            foreach ((string driver, string error) in TakeArguments(SoapySDR_getLoaderResult(module)))
            {
                drivers.TryAdd(driver, error);
            }
        }

        return drivers;
    }

    /// <summary>The arguments of each device found.</summary>
    public static List<Dictionary<string, string>> Enumerate(string arguments)
    {
        Kwargs* list = SoapySDRDevice_enumerateStrArgs(arguments, out nuint count);
        ThrowIfFailed();
        var devices = new List<Dictionary<string, string>>();
        for (nuint i = 0; i < count; i++)
        {
            devices.Add(Copy(list[i]));
        }

        SoapySDRKwargsList_clear(list, count);
        return devices;
    }

    /// <summary>The error is the thread's own and the next call wipes it, so this must directly follow the call it checks.</summary>
    public static void ThrowIfFailed(int result = 0)
    {
        if (result != 0 || SoapySDRDevice_lastStatus() != 0)
        {
            throw LastError((StreamCode)result);
        }
    }

    /// <summary>A failed getter returns a value that looks valid, such as true. Only the status tells.</summary>
    public static T Checked<T>(T value)
    {
        ThrowIfFailed();
        return value;
    }

    public static SoapyException LastError(StreamCode code) =>
        new(
            Marshal.PtrToStringUTF8(SoapySDRDevice_lastError()) is { Length: > 0 } text ? text.TrimEnd('.', '\n')
            : code == StreamCode.Ok ? "the driver gave no reason"
            : Marshal.PtrToStringUTF8(SoapySDR_errToStr(code))!
        );

    public static string TakeString(nint text)
    {
        ThrowIfFailed();
        string copy = Marshal.PtrToStringUTF8(text) ?? "";
        SoapySDR_free((void*)text);
        return copy;
    }

    public static string[] TakeStrings(nint* list, nuint count)
    {
        string[] copy = new string[count];
        for (int i = 0; i < copy.Length; i++)
        {
            copy[i] = Marshal.PtrToStringUTF8(list[i]) ?? "";
        }

        SoapySDRStrings_clear(&list, count);
        return copy;
    }

    public static SettingRange[] TakeRanges(SettingRange* list, nuint count)
    {
        ThrowIfFailed();
        SettingRange[] copy = new ReadOnlySpan<SettingRange>(list, (int)count).ToArray();
        SoapySDR_free(list);
        return copy;
    }

    public static Dictionary<string, string> TakeArguments(Kwargs arguments)
    {
        Dictionary<string, string> copy = Copy(arguments);
        SoapySDRKwargs_clear(&arguments);
        return copy;
    }

    public static string[] TakeKeys(ArgInfo* list, nuint count)
    {
        ThrowIfFailed();
        string[] keys = new string[count];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = Marshal.PtrToStringUTF8(list[i].Key) ?? "";
        }

        SoapySDRArgInfoList_clear(list, count);
        return keys;
    }

    private static Dictionary<string, string> Copy(Kwargs arguments)
    {
        var copy = new Dictionary<string, string>();
        for (nuint i = 0; i < arguments.Size; i++)
        {
            copy[Marshal.PtrToStringUTF8(arguments.Keys[i]) ?? ""] = Marshal.PtrToStringUTF8(arguments.Values[i]) ?? "";
        }

        return copy;
    }

    private static string Load()
    {
        string? chosen = Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? path : null;
        nint library = 0;
        if (
            !(chosen is null ? FileNames : [chosen]).Any(name =>
                NativeLibrary.TryLoad(name, typeof(SoapyLibrary).Assembly, null, out library)
            ) || !NativeLibrary.TryGetExport(library, "SoapySDR_getABIVersion", out nint getVersion)
        )
        {
            throw new RunFailedException(
                $"SoapySDR was not found{(chosen is null ? "" : $" at '{chosen}' ({PathVariable})")}. {Advice}"
            );
        }

        // Other versions export the same names with other signatures, and calling them would corrupt the stack.
        string abi = Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)getVersion)()) ?? "";
        if (abi.Split('-')[0] != "0.8")
        {
            throw new RunFailedException($"The installed SoapySDR has ABI {abi}, and 0.8 is needed. {Advice}");
        }

        NativeLibrary.SetDllImportResolver(typeof(SoapyLibrary).Assembly, (name, _, _) =>
            name == Library ? library : 0
        );
        SoapySDR_registerLogHandler(&OnLog);
        return Marshal.PtrToStringUTF8(SoapySDR_getLibVersion()) ?? abi;
    }

    // Lesser levels are chatter, and the one-letter overflow marks that the counters replace.
    [UnmanagedCallersOnly]
    private static void OnLog(int level, nint message)
    {
        const int Warning = 4;
        if (level <= Warning)
        {
            log?.Warn(Marshal.PtrToStringUTF8(message) ?? "");
        }
    }
}
