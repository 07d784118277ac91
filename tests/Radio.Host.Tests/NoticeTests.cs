using System.Text.Json;
using System.Xml.Linq;

namespace Radio.Host.Tests;

public class NoticeTests
{
    private static readonly string[] KindsOfCode = ["runtime", "native", "runtimeTargets"];

    private static readonly string[] Notices = File.ReadAllLines(Checkout.PathOf("THIRD-PARTY-NOTICES.md"));

    private static IEnumerable<(string Package, string Licence)> Listed =>
        from line in Notices
        where line.StartsWith("| `", StringComparison.Ordinal)
        let cells = line.Split('|', StringSplitOptions.TrimEntries)
        from package in cells[1].Split(", ")
        select (package.Trim('`'), cells[2]);

    [Fact]
    public void TheNoticesListExactlyTheShippedPackagesWithTheirLicences()
    {
        (string Package, string Licence)[] shipped = [.. ShippedPackages()];

        Assert.Empty(shipped.Except(Listed));
        Assert.Empty(Listed.Except(shipped));
    }

    [Fact]
    public void EveryListedLicenceHasItsTerms() =>
        Assert.All(Listed, row => Assert.Contains($"## {row.Licence}", Notices));

    [Fact]
    public void TheCitationAndTheChangelogNameThisVersion()
    {
        Version version = typeof(Cli.Terminal).Assembly.GetName().Version!;

        Assert.Contains($"version: {version.ToString(3)}", File.ReadLines(Checkout.PathOf("CITATION.cff")));
        Assert.Contains($"## {version.ToString(2)}", File.ReadLines(Checkout.PathOf("CHANGELOG.md")));
    }

    // Every package that brings code into radio, directly or not, as the restore found them.
    private static IEnumerable<(string Package, string Licence)> ShippedPackages()
    {
        JsonElement assets = JsonElement.Parse(
            File.ReadAllText(Checkout.PathOf("hosting", "Radio.Host", "obj", "project.assets.json"))
        );
        string[] folders = [.. assets.GetProperty("packageFolders").EnumerateObject().Select(folder => folder.Name)];
        foreach (
            JsonProperty library in assets.GetProperty("targets").EnumerateObject().First().Value.EnumerateObject()
        )
        {
            if (library.Value.GetProperty("type").GetString() == "package" && BringsCode(library.Value))
            {
                string path = library.Name.ToLowerInvariant();
                string folder = folders.Select(root => Path.Combine(root, path)).First(Directory.Exists);
                yield return (library.Name.Split('/')[0], LicenceIn(folder));
            }
        }
    }

    // A file named _._ stands for none.
    private static bool BringsCode(JsonElement library) =>
        library
            .EnumerateObject()
            .Where(kind => KindsOfCode.Contains(kind.Name))
            .SelectMany(kind => kind.Value.EnumerateObject())
            .Any(file => Path.GetFileName(file.Name) != "_._");

    private static string LicenceIn(string folder) =>
        XDocument
            .Load(Directory.GetFiles(folder, "*.nuspec").Single())
            .Descendants()
            .FirstOrDefault(element => element.Name.LocalName == "license")
            ?.Value
        ?? "none stated";
}
