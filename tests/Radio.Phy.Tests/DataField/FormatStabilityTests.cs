using System.IO.Hashing;
using Radio.Phy.Formats;

namespace Radio.Phy.Tests;

/// <summary>
/// Version 1 of the formats must not change, since other receivers and old recordings depend on it. The checksums come
/// from the transmitter whose frames a separate reader, following docs/frame-formats.md, decoded.
/// </summary>
public class FormatStabilityTests
{
    [Theory]
    [InlineData("pas", 0x50AC9858u)]
    [InlineData("pas,code-rate=3/4,shaper=none", 0xCFB333DAu)]
    [InlineData("pas,layout=ht20,qam=256,code-rate=3/4,rate=2.5,n=20", 0x3CD0CBEEu)]
    [InlineData("pas,layout=ht40,code-rate=2/3,rate=4/3,n=50", 0x9D90E227u)]
    [InlineData("pas,layout=ht20,code=ldpc,n=40", 0xDBA3EC44u)]
    [InlineData("pas,layout=ht40,qam=16,code=ldpc,code-length=1296,shaper=none", 0x6AE635A1u)]
    [InlineData("legacy-54,shaper=ess,rate=2", 0x110C16E6u)]
    public void TheSignalFieldAndThePointsStayAsTheyAre(string text, uint checksum)
    {
        var codec = new DataFieldCodec();
        (FieldHeader header, Iq[] points) = codec.Send(
            Mode.Parse(text),
            Fcs.Append([.. Enumerable.Range(0, 96).Select(i => (byte)i)])
        );
        byte[] signal = new byte[PasSignal.BlockBits];
        if (header.Mode.Format is PasFormat)
        {
            PasSignal.Write(header, signal);
        }

        float scale = codec.Grid(header).Unit;
        IEnumerable<byte> integers = Iq.AsFloats(points.AsSpan())
            .ToArray()
            .Select(x => (byte)MathF.Round(x / scale + 16));
        Assert.Equal(checksum, Crc32.HashToUInt32([.. signal, .. integers]));
    }
}
