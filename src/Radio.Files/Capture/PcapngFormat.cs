namespace Radio.Files.Capture;

/// <summary>Numbers from the pcapng specification and the registry of link types.</summary>
internal static class PcapngFormat
{
    public const uint SectionHeader = 0x0A0D0D0A;
    public const uint ByteOrderMark = 0x1A2B3C4D;
    public const uint InterfaceDescription = 1;
    public const uint ObsoletePacket = 2;
    public const uint SimplePacket = 3;
    public const uint EnhancedPacket = 6;
    public const ushort CommentOption = 1;
    public const ushort TimeResolutionOption = 9;
    public const ushort BareWifiLink = 105;
    public const ushort RadiotapLink = 127;

    public static int Padded(int length) => (length + 3) & ~3;
}
