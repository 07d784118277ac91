namespace Radio.Phy;

/// <summary>Which subcarriers carry data: 48 or 52 of 64, or 108 of 128.</summary>
internal enum Layout
{
    Legacy,
    Ht20,
    Ht40,
}
