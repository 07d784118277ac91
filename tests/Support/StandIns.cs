using System.Runtime.InteropServices;

namespace Radio.Tests.Support;

/// <summary>Debian's real HackRF and bladeRF modules over the libraries in tools/stand-ins. Use from a skippable test.</summary>
internal static class StandIns
{
    /// <summary>The collection for tests that open them in this process. The modules' searches are not thread-safe.</summary>
    public const string Collection = "stand-ins";

    private static readonly string Packages = Checkout.PathOf("artifacts", "stand-ins", "packages");
    private static readonly string[] Libraries = ["libhackrf.so.0", "libbladeRF.so.2"];
    private static readonly Lazy<string> Built = new(Build);
    private static readonly List<string> Attached = [];

    public static string[] Drivers => ["hackrf", "bladerf"];

    private static string PluginPath =>
        $"{VirtualRadio.Environment["SOAPY_SDR_PLUGIN_PATH"]}:{Path.Combine(Packages, "modules")}";

    /// <summary>Gives a child process one radio of each kind on the test's own medium, with options such as "ppm=20".</summary>
    public static IReadOnlyDictionary<string, string> Environment(TempFolder folder, string options = "") =>
        new Dictionary<string, string>(VirtualRadio.Environment)
        {
            ["LD_LIBRARY_PATH"] = Built.Value,
            ["SOAPY_SDR_PLUGIN_PATH"] = PluginPath,
            ["STAND_IN_HACKRF"] = OnMedium(folder, options),
            ["STAND_IN_BLADERF"] = OnMedium(folder, options),
        };

    /// <summary>Plugs one more radio into this process, and returns its device arguments.</summary>
    public static string Attach(string driver, TempFolder folder, string options = "")
    {
        lock (Attached)
        {
            // A library that is loaded already satisfies a module that asks for it by name.
            Array.ForEach(Libraries, library => NativeLibrary.Load(Path.Combine(Built.Value, library)));
            VirtualRadio.UseInThisProcess();
            NativeBuild.SetVariable("SOAPY_SDR_PLUGIN_PATH", PluginPath);

            string serial = $"{Attached.Count + 1:x32}";
            Attached.Add($"serial={serial},{OnMedium(folder, options)}");
            NativeBuild.SetVariable($"STAND_IN_{driver.ToUpperInvariant()}", string.Join(';', Attached));
            return $"driver={driver},serial={serial}";
        }
    }

    private static string OnMedium(TempFolder folder, string options) => $"medium={folder.PathOf("medium")},{options}";

    private static string Build()
    {
        Skip.IfNot(
            Directory.Exists(Packages),
            "The real modules are not here: run tools/stand-ins/setup.sh --packages."
        );
        return NativeBuild.Run(
            ["stand-ins", "virtual-radio"],
            Libraries,
            $"-DVENDOR_HEADERS={Path.Combine(Packages, "include")}"
        );
    }
}
