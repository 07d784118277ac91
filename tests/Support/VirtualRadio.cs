namespace Radio.Tests.Support;

/// <summary>Builds the SoapySDR module in tools/virtual-radio, once for each version of its source. Use from a skippable test.</summary>
internal static class VirtualRadio
{
    private static readonly Lazy<Dictionary<string, string>> Variables = new(Build);

    private static readonly Lazy<bool> Exported = new(() =>
    {
        foreach ((string name, string value) in Environment)
        {
            NativeBuild.SetVariable(name, value);
        }

        return true;
    });

    /// <summary>Makes SoapySDR in a child process load the module, and no other: some search the network.</summary>
    public static IReadOnlyDictionary<string, string> Environment => Variables.Value;

    /// <summary>Device arguments for a medium of the test's own, with options such as "bits=8,ppm=20".</summary>
    public static string Device(TempFolder folder, string options = "") => Device(folder.Root, options);

    public static string Device(string folder, string options = "") =>
        $"driver=virtual,medium={Path.Combine(folder, "medium")},{options}".TrimEnd(',');

    /// <summary>Does for this process what <see cref="Environment"/> does for a child.</summary>
    public static void UseInThisProcess() => Assert.True(Exported.Value);

    private static Dictionary<string, string> Build()
    {
        string built = NativeBuild.Run(["virtual-radio"], ["libvirtualSupport.so"]);
        return new()
        {
            ["SOAPY_SDR_PLUGIN_PATH"] = built,
            ["SOAPY_SDR_ROOT"] = Directory.CreateDirectory(Path.Combine(built, "empty")).FullName,
        };
    }
}
