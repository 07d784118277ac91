using CsCheck;

namespace Radio.Link.Tests;

public sealed class EthernetBridgeTests
{
    private static readonly byte[] Ethernet = Convert.FromHexString(
        "FFFFFFFFFFFF" + "020000000001" + "0806" + "C0FFEE"
    );

    [Fact]
    public void AnEthernetFrameBecomesAnAdHocDataFrameWithARisingSequenceNumber()
    {
        var bridge = new EthernetBridge();
        bridge.ToDataFrame(Ethernet);

        Assert.Equal(
            "0800"
                + "0000"
                + "FFFFFFFFFFFF"
                + "020000000001"
                + "02526164696F"
                + "1000"
                + "AAAA03000000"
                + "0806"
                + "C0FFEE",
            Convert.ToHexString(bridge.ToDataFrame(Ethernet)!)
        );
    }

    [Fact]
    public void AnotherStationGetsTheFrameAndItsSenderDoesNot()
    {
        var sender = new EthernetBridge();
        byte[] onAir = sender.ToDataFrame(Ethernet)!;

        Assert.Equal(Ethernet, new EthernetBridge().ToEthernet(onAir));
        Assert.Null(sender.ToEthernet(onAir));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(24)]
    public void OtherKindsOfFrameAndOtherNetworksAreLeftOut(int changedByte)
    {
        byte[] onAir = new EthernetBridge().ToDataFrame(Ethernet)!;
        onAir[changedByte] ^= 0x40;

        Assert.Null(new EthernetBridge().ToEthernet(onAir));
    }

    [Fact]
    public void AnyBytesEitherComeBackOrAreTooShort() =>
        Gen
            .Byte.Array[0, 60]
            .ForSeededCases(100, bytes =>
            {
                byte[]? onAir = new EthernetBridge().ToDataFrame(bytes);
                Assert.Null(new EthernetBridge().ToEthernet(bytes));
                Assert.Equal(
                    bytes.Length < 14 ? null : bytes,
                    onAir is null ? null : new EthernetBridge().ToEthernet(onAir)
                );
            });
}
