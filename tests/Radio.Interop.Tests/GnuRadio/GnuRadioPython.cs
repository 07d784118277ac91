namespace Radio.Interop.Tests.GnuRadio;

internal static class GnuRadioPython
{
    /// <summary>Starts the Python that GNU Radio was installed for, which need not be the first on the PATH.</summary>
    public static ChildProcess Start(
        IEnumerable<string> arguments,
        string? folder = null,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        string[] interpreter = File.ReadLines(ChildProcess.Require("grcc"))
            .First()
            .TrimStart('#', '!')
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return new(interpreter[0], [.. interpreter[1..], "-u", "-B", .. arguments], folder, environment);
    }

    public static string Script(string name) => Checkout.PathOf("tests", "Radio.Interop.Tests", "GnuRadio", name);
}
