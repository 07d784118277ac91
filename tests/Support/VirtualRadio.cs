using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Radio.Tests.Support;

/// <summary>Builds the SoapySDR module in tools/virtual-radio, once for each version of its source. Use from a skippable test.</summary>
internal static class VirtualRadio
{
    private static readonly Lazy<Dictionary<string, string>> Variables = new(Build);

    private static readonly Lazy<bool> Exported = new(() =>
        Environment.All(variable =>
            SetNativeVariable(
                Encoding.UTF8.GetBytes(variable.Key + '\0'),
                Encoding.UTF8.GetBytes(variable.Value + '\0'),
                1
            ) == 0
        )
    );

    /// <summary>Makes SoapySDR in a child process load the module, and no other: some search the network.</summary>
    public static IReadOnlyDictionary<string, string> Environment => Variables.Value;

    /// <summary>Device arguments for a medium of the test's own, with options such as "bits=8,ppm=20".</summary>
    public static string Device(TempFolder folder, string options = "") => Device(folder.Root, options);

    public static string Device(string folder, string options = "") =>
        $"driver=virtual,medium={Path.Combine(folder, "medium")},{options}".TrimEnd(',');

    /// <summary>Does for this process what <see cref="Environment"/> does for a child. Native code cannot see variables that .NET sets.</summary>
    public static void UseInThisProcess() => Assert.True(Exported.Value);

    private static Dictionary<string, string> Build()
    {
        Skip.IfNot(
            File.Exists("/usr/include/SoapySDR/Device.hpp") || File.Exists("/usr/local/include/SoapySDR/Device.hpp"),
            "libsoapysdr-dev is not installed."
        );
        string source = Checkout.PathOf("tools", "virtual-radio");
        string[] files = [.. Directory.GetFiles(source), .. Directory.GetFiles(Path.Combine(source, "profiles"))];
        string version = Convert.ToHexStringLower(SHA256.HashData([.. files.Order().SelectMany(File.ReadAllBytes)]))[
            ..16
        ];
        string built = Checkout.PathOf("artifacts", "virtual-radio", version);
        Directory.CreateDirectory(built);
        using (FileStream turn = TakeTurn(Path.Combine(built, "lock")))
        {
            if (!File.Exists(Path.Combine(built, "libvirtualSupport.so")))
            {
                using var scratch = new TempFolder();
                RunCMake("-S", source, "-B", scratch.Root);
                RunCMake("--build", scratch.Root);
                File.Move(scratch.PathOf("libvirtualSupport.so"), Path.Combine(built, "libvirtualSupport.so"));
            }
        }

        return new()
        {
            ["SOAPY_SDR_PLUGIN_PATH"] = built,
            ["SOAPY_SDR_ROOT"] = Directory.CreateDirectory(Path.Combine(built, "empty")).FullName,
        };
    }

    // Test projects run side by side, and one build serves them all.
    private static FileStream TakeTurn(string path)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (attempt < 3000)
            {
                Thread.Sleep(100);
            }
        }
    }

    private static void RunCMake(params string[] arguments)
    {
        using var cmake = new ChildProcess(ChildProcess.Require("cmake"), arguments);
        ChildResult result = cmake.Finish();
        Assert.True(result.ExitCode == 0, result.Output + result.Errors);
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetNativeVariable(byte[] name, byte[] value, int overwrite);
}
