using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Radio.Tests.Support;

/// <summary>Builds a CMake project under tools, once for each version of its source. Use from a skippable test.</summary>
internal static class NativeBuild
{
    /// <summary>Returns the folder that holds the products.</summary>
    /// <param name="tools">The project's folder, and then others whose source it uses.</param>
    /// <param name="products">The files to keep.</param>
    /// <param name="options">Further arguments for CMake.</param>
    public static string Run(string[] tools, string[] products, params string[] options)
    {
        Skip.IfNot(
            File.Exists("/usr/include/SoapySDR/Device.hpp") || File.Exists("/usr/local/include/SoapySDR/Device.hpp"),
            "libsoapysdr-dev is not installed."
        );
        IEnumerable<string> files = tools.SelectMany(tool =>
            Directory.GetFiles(Checkout.PathOf("tools", tool), "*", SearchOption.AllDirectories)
        );
        byte[] hash = SHA256.HashData([.. files.Order().SelectMany(File.ReadAllBytes)]);
        string built = Checkout.PathOf("artifacts", tools[0], Convert.ToHexStringLower(hash)[..16]);
        Directory.CreateDirectory(built);
        using FileStream turn = TakeTurn(Path.Combine(built, "lock"));
        if (!products.All(product => File.Exists(Path.Combine(built, product))))
        {
            using var scratch = new TempFolder();
            RunCMake(["-S", Checkout.PathOf("tools", tools[0]), "-B", scratch.Root, .. options]);
            RunCMake("--build", scratch.Root);
            foreach (string product in products)
            {
                File.Move(scratch.PathOf(product), Path.Combine(built, product), overwrite: true);
            }
        }

        return built;
    }

    /// <summary>Sets a variable for native code, which cannot see those that .NET sets.</summary>
    public static void SetVariable(string name, string value) =>
        Assert.Equal(
            0,
            SetNativeVariable(Encoding.UTF8.GetBytes(name + '\0'), Encoding.UTF8.GetBytes(value + '\0'), 1)
        );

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
