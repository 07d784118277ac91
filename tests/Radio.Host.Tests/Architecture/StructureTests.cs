using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Radio.Host.Tests.Architecture;

/// <summary>Holds the arrows of docs/architecture.md, and keeps the signal processing free of side effects.</summary>
public class StructureTests
{
    private const string InputOutput =
        @"^(System\.IO\.(?!Hashing\.)|System\.Net\.|System\.Console$|System\.Diagnostics\.Process$|Radio\.Input\.UserText\.Read)";
    private const string Logging =
        @"^(Microsoft\.Extensions\.Logging\.|Serilog\.|System\.Diagnostics\.(Trace|Debug\.(Write|Print)|Tracing\.))";
    private const string Threads =
        @"^(System\.Threading\.(Tasks\.|Channels\.|(Thread|ThreadPool|Timer|PeriodicTimer)$)|System\.Timers\.|System\.Linq\.Parallel)";

    // Each library may use these, and whatever they may use.
    private static readonly Dictionary<string, string[]> Arrows = new()
    {
        ["Core"] = [],
        ["Vectors"] = ["Core"],
        ["Shaping"] = ["Core"],
        ["Coding"] = ["Vectors"],
        ["Pas"] = ["Shaping", "Coding"],
        ["Phy"] = ["Pas"],
        ["Channels"] = ["Vectors"],
        ["Streaming"] = ["Core"],
        ["Files"] = ["Streaming"],
        ["Soapy"] = ["Streaming"],
        ["Transports"] = ["Streaming"],
        ["Settings"] = ["Soapy"],
        ["Adaptation"] = ["Phy"],
        ["Link"] = ["Adaptation", "Files", "Soapy", "Transports"],
        ["Results"] = ["Core"],
        ["Reports"] = ["Results"],
        ["Simulation"] = ["Adaptation", "Channels", "Results"],
        ["Experiments"] = ["Link", "Settings", "Simulation", "Reports"],
    };

    public static TheoryData<string> Libraries =>
        [.. Directory.GetFiles(Checkout.PathOf("src"), "*.csproj", SearchOption.AllDirectories).Select(LibraryOf)];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void ALibraryUsesOnlyWhatLiesBelowIt(string library)
    {
        IEnumerable<string> declared = XDocument
            .Load(Checkout.PathOf("src", $"Radio.{library}", $"Radio.{library}.csproj"))
            .Descendants("ProjectReference")
            .Select(reference => LibraryOf(reference.Attribute("Include")!.Value));
        IEnumerable<string> used =
            from assembly in CompiledLibrary.Read(library).Assemblies
            where assembly.StartsWith("Radio", StringComparison.OrdinalIgnoreCase)
            select assembly.Split('.')[^1];

        Assert.Equal(Arrows[library].Order(), declared.Order());
        Assert.Empty(used.Except(Below(library)));
    }

    [Theory]
    [InlineData("Vectors")]
    [InlineData("Shaping")]
    [InlineData("Coding")]
    [InlineData("Pas")]
    [InlineData("Phy")]
    [InlineData("Channels")]
    [InlineData("Adaptation")]
    public void SignalProcessingDoesNoInputOrOutputWritesNoLogAndStartsNoThread(string library)
    {
        Assert.Empty(Uses(library, InputOutput));
        Assert.Empty(Uses(library, Logging));
        Assert.Empty(Uses(library, Threads));
        Assert.False(CompiledLibrary.Read(library).CallsNativeCode);
    }

    [Theory]
    [InlineData("Files", InputOutput, "System.IO.FileStream")]
    [InlineData("Transports", InputOutput, "System.Net.Sockets.Socket")]
    [InlineData("Experiments", InputOutput, "Radio.Input.UserText.ReadFile")]
    [InlineData("Streaming", Logging, "Microsoft.Extensions.Logging.ILogger")]
    [InlineData("Transports", Threads, "System.Threading.Thread")]
    [InlineData("Experiments", Threads, "System.Threading.Tasks.Parallel")]
    public void TheSameSearchFindsThemWhereTheyAre(string library, string pattern, string expected) =>
        Assert.Contains(expected, Uses(library, pattern));

    [Fact]
    public void NativeCallsAreFoundWhereTheyAre() => Assert.True(CompiledLibrary.Read("Transports").CallsNativeCode);

    private static string LibraryOf(string projectFile) =>
        Path.GetFileNameWithoutExtension(projectFile)["Radio.".Length..];

    private static IEnumerable<string> Below(string library) =>
        Arrows[library].SelectMany(next => Below(next).Append(next));

    private static IEnumerable<string> Uses(string library, string pattern) =>
        CompiledLibrary.Read(library).Names.Where(name => Regex.IsMatch(name, pattern));
}
