namespace Radio.Tests.Support;

/// <summary>Outside test files: other transmitters' signals and captured GNU Radio messages. Use from a skippable test.</summary>
internal static class SharedMaterial
{
    public static string PathOf(params string[] parts)
    {
        string? root = Environment.GetEnvironmentVariable("RADIO_SHARED");
        Skip.IfNot(Directory.Exists(root), "RADIO_SHARED does not name the folder of outside test files.");
        return Path.Combine([root!, .. parts]);
    }
}
