namespace Radio.Phy;

internal enum FrameFormat
{
    Legacy,
    Ht,
    Pas,
}
