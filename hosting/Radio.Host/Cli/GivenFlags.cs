using System.CommandLine;

namespace Radio.Host.Cli;

internal static class GivenFlags
{
    /// <summary>Whether the user typed the flag. A switch, or a flag with a default, has a result without that.</summary>
    public static bool Has(this ParseResult arguments, Option flag) => arguments.GetResult(flag) is { Implicit: false };
}
