using Radio.Phy.Formats;

namespace Radio.Phy.Tests;

public class PasSignalTests
{
    private const int FieldBits = 74;

    private static readonly byte[] Mask =
    [
        .. Enumerable
            .Range(0, PasSignal.BlockBits)
            .Select(i => (byte)((new UInt128(0x137CB39, 0xE728A9AA747D5E23) >> i) & 1)),
    ];

    [Fact]
    public void EveryModeComesBackFromItsSignalField()
    {
        string[] others =
        [
            "pas,n=1024,mantissa=32",
            "pas,qam=256,rate=3071/1024,shaper=laroia,n=8",
            "pas,composition=37:30:19:10",
            "pas,qam=256,composition=600:300:60:30:20:10:4:0,rate=1",
        ];
        var random = new SeededRandom(1);
        foreach (Mode mode in (Mode[])[.. AllModes.UniformPas, .. AllModes.ShapedPas, .. others.Select(Mode.Parse)])
        {
            FieldHeader header = DataFieldCodec.Plan(mode, 1 + random.Next(4095), 1 + random.Next(127));
            byte[] bits = BitsOf(header);
            Assert.Equal(PasSignal.BlockCount(mode), PasSignal.BlockCountFromFirst(bits));
            Assert.True(PasSignal.TryRead(bits, out FieldHeader read));
            Assert.Equal(header, read);
        }
    }

    [Fact]
    public void AnyFlippedBitIsNoticed()
    {
        byte[] bits = BitsOf(DataFieldCodec.Plan(Mode.Parse("pas,composition=37:30:19:10"), 200, 93));
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] ^= 1;
            Assert.False(PasSignal.TryRead(bits, out _));
            Assert.Equal(i < PasSignal.BlockBits ? 0 : 2, PasSignal.BlockCountFromFirst(bits));
            bits[i] ^= 1;
        }

        Assert.Equal(0, PasSignal.BlockCountFromFirst(new byte[PasSignal.BlockBits]));
    }

    // Positions and widths as in docs/frame-formats.md.
    [Theory]
    [InlineData(3, 12, 4095, true)]
    [InlineData(0, 3, 3, false)]
    [InlineData(3, 12, 0, false)]
    [InlineData(15, 7, 0, false)]
    [InlineData(22, 2, 3, false)]
    [InlineData(30, 3, 6, false)]
    [InlineData(55, 10, 1023, false)]
    [InlineData(65, 6, 33, false)]
    [InlineData(72, 1, 1, false)]
    public void AFieldWithAGoodCrcIsStillHeldToTheLimits(int position, int width, int value, bool accepted)
    {
        byte[] bits = BitsOf(DataFieldCodec.Plan(Mode.Parse("pas"), 200, 93));
        Forge(bits, position, width, value);
        Assert.Equal(1, PasSignal.BlockCountFromFirst(bits));
        Assert.Equal(accepted, PasSignal.TryRead(bits, out _));
    }

    [Fact]
    public void AFrameLongerThanLegacySignalCanAnnounceIsRefusedAtBothEnds()
    {
        Mode mode = Mode.Parse("pas,qam=16,code-rate=1/2,rate=0.125");
        const int Longest = (1362 * 12 - 6) / 8;
        FieldHeader header = DataFieldCodec.Plan(mode, Longest, 1);
        Assert.True(PasSignal.TryRead(BitsOf(header), out _));
        Assert.False(PasSignal.TryRead(BitsOf(header with { Length = Longest + 1 }), out _));
        Assert.Contains(
            $"1 to {Longest} bytes",
            Assert.Throws<BadInputException>(() => DataFieldCodec.Plan(mode, Longest + 1, 1)).Message
        );
    }

    [Fact]
    public void WhateverIsAcceptedCanBeDecoded()
    {
        var random = new SeededRandom(2);
        var codec = new DataFieldCodec();
        int accepted = 0;
        for (int i = 0; i < 400; i++)
        {
            byte[] bits =
            [
                .. BitsOf(DataFieldCodec.Plan(Mode.Parse("pas,n=16"), 20, 93)),
                .. new byte[PasSignal.BlockBits],
            ];
            for (int change = 0; change < 3; change++)
            {
                // Blocks stay short, so that their tables are quick to build.
                Forge(bits, random.Next(FieldBits), 1, random.Next(2));
                Forge(bits, 61, 4, 0);
            }

            if (PasSignal.TryRead(bits, out FieldHeader header))
            {
                accepted++;
                Assert.False(codec.Receive(header, new Iq[header.Symbols * header.Mode.DataSubcarriers], 0, i).FcsOk);
            }
        }

        Assert.InRange(accepted, 50, 350);
    }

    private static byte[] BitsOf(FieldHeader header)
    {
        byte[] bits = new byte[PasSignal.BlockCount(header.Mode) * PasSignal.BlockBits];
        PasSignal.Write(header, bits);
        return bits;
    }

    // Sets a field, then the CRC by long division.
    private static void Forge(byte[] bits, int position, int width, int value)
    {
        for (int i = 0; i < width; i++)
        {
            bits[position + i] = (byte)(((value >> i) & 1) ^ Mask[position + i]);
        }

        byte[] dividend =
        [
            .. bits[..FieldBits].Select((bit, i) => (byte)(bit ^ Mask[i] ^ (i < 16 ? 1 : 0))),
            .. new byte[16],
        ];
        for (int i = 0; i < FieldBits; i++)
        {
            foreach (int power in dividend[i] == 1 ? (int[])[16, 12, 5, 0] : [])
            {
                dividend[i + 16 - power] ^= 1;
            }
        }

        for (int i = FieldBits; i < dividend.Length; i++)
        {
            bits[i] = (byte)(dividend[i] ^ Mask[i]);
        }
    }
}
