namespace Radio.Settings;

/// <summary>Makes a property of an options class a setting. Its type and its data annotations say what it may hold.</summary>
/// <param name="placeholder">What the help calls its value; null for a switch.</param>
/// <param name="description">The line of help.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(string? placeholder, string description) : Attribute
{
    public string? Placeholder => placeholder;

    public string Description => description;

    /// <summary>The name in plans and in the HTTP API, where it is not the property's name in snake case.</summary>
    public string? Field { get; init; }

    /// <summary>It has an effect only with a radio.</summary>
    public bool RadioOnly { get; init; }
}
