using System.Globalization;
using System.Text.RegularExpressions;
using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Tests.Air;
using Radio.Shaping;

namespace Radio.Phy.Tests;

public partial class SignalVersion2Tests
{
    private const string Example =
        "pas,layout=ht20,qam=1024,code=ldpc,code-length=1944,shaper=weighted,rate=3.5,shaped-bits=2,weights=0:2:7";

    private static readonly UInt128 Mask = new(0x137CB39, 0xE728A9AA747D5E23);

    [Fact]
    public void TheWorkedExampleOfTheManualIsWhatIsSent()
    {
        string manual = File.ReadAllText(Checkout.PathOf("docs", "frame-formats.md"));
        string section = manual.Split("#### A worked example")[1].Split("\n### ")[0];
        UInt128[] printed =
        [
            .. Block()
                .Matches(section)
                .Select(match =>
                    UInt128.Parse(match.Groups[1].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                ),
        ];
        var blocks = new UInt128[2];

        new ModeBlock(Mode.Parse(Example).Spec, 1500, 93).Write(blocks);

        Assert.Contains($"`{Example}`", section);
        Assert.Equal([blocks[0], blocks[1], blocks[0] ^ Mask, blocks[1] ^ Mask], printed);
    }

    [Theory]
    [InlineData("pas", 1, 1)]
    [InlineData("pas,qam=256,rate=3,shaped-bits=3", 1, 1)]
    [InlineData("pas,composition=37:30:19:10", 1, 2)]
    [InlineData("pas,qam=2,shaper=none", 2, 1)]
    [InlineData("pas,qam=4096,code=ldpc,shaper=laroia,rate=5119/1024,n=1024,mantissa=32,shaped-bits=1", 2, 1)]
    [InlineData("pas,qam=256,code=ldpc,shaper=oess,rate=2,shaped-bits=2", 2, 1)]
    [InlineData("pas,qam=256,code=ldpc,shaper=shell,rate=2,n=8,mantissa=2,shaped-bits=2", 2, 1)]
    [InlineData("pas,qam=1024,code=ldpc,shaper=ccdm,rate=3,shaped-bits=3", 2, 1)]
    [InlineData("pas,qam=256,code=ldpc,rate=3,shaped-bits=2,composition=37:30:19:10", 2, 2)]
    [InlineData("pas,weights=0:1:3:6", 2, 2)]
    [InlineData("pas,rate=1.5,n=20,mantissa=9,weights=510:x:0:1", 2, 2)]
    [InlineData("pas,qam=1024,code=ldpc,rate=3,n=20,weights=0:1:2:3:4:5:6:7:8:9", 2, 3)]
    [InlineData("pas,qam=4096,code=ldpc,rate=3,n=20,weights=0:1:2:3:4:5:6:7:8:9:10:11:12:13:14:15:16:17", 2, 5)]
    public void AModeTakesTheLowestVersionAndComesBackOverTheAir(string text, int version, int blocks)
    {
        Mode mode = Mode.Parse(text);
        byte[] psdu = AllModes.RandomPsdu(300, 1);
        var frames = new List<ReceivedFrame>();

        new Receiver(new(), frames.Add).Push(new Transmitter().Transmit(mode, psdu));

        Assert.Equal((version, blocks), ((int)new ModeBlock(mode.Spec, 1, 1).First & 7, PasSignal.BlockCount(mode)));
        Assert.Equal(psdu, Assert.Single(frames).Psdu.ToArray());
        Assert.Equal(mode, frames[0].Mode);
        Assert.Equal(mode, Mode.Parse($"{mode}"));
    }

    [Fact]
    public void EveryDenominatorKeepsItsLowestAndHighestRate()
    {
        ModeSpec spec = Mode.Parse("pas,qam=4096,code=ldpc,rate=4,shaped-bits=3").Spec;
        for (int q = 1; q <= 1024; q++)
        {
            foreach (Fraction rate in (Fraction[])[new(1, q), new(5 * q - 1, q), new(5, 1)])
            {
                Assert.Equal(
                    rate,
                    ModeBlock.Read(new ModeBlock(spec with { ShapedRate = rate }, 1, 1).First)?.Spec.Rate
                );
            }
        }
    }

    // Positions and widths as in docs/frame-formats.md.
    [Theory]
    [InlineData(0, 3, 3)]
    [InlineData(22, 3, 7)]
    [InlineData(25, 5, 22)]
    [InlineData(34, 8, 128)]
    [InlineData(34, 8, 195)]
    [InlineData(42, 22, 6)]
    [InlineData(42, 22, 2_624_000)]
    public void AFrameWithAReservedValueIsCountedAndSkipped(int position, int width, int value)
    {
        var scene = new Scene();
        Mode mode = Mode.Parse("pas,qam=256,code=ldpc,rate=3,shaped-bits=2");
        Iq[] frame = new Transmitter().Transmit(mode, new byte[100]);
        UInt128 masked = Forged(new ModeBlock(mode.Spec, 100, 1).First, position, width, value) ^ Mask;
        byte[] bits = [.. Enumerable.Range(0, PasSignal.BlockBitsWithTail).Select(bit => (byte)((masked >> bit) & 1))];
        new PreambleWriter(CommonPreamble.Tones(1)).WriteSignal(bits, SignalCodec.InPhase, 1, frame);

        scene.Add(frame).Frames("pas", 100, 1).Noise(30).AssertAllDelivered();

        Assert.Equal((1, 0), (scene.Counters!.OtherUnsupported, scene.Counters.BadFcs));
    }

    [Fact]
    public void AnOrdinaryFrameThatPassesTheCrcByChanceIsNotSkipped()
    {
        int lookedLater = 0;
        for (int state = 1; state < 128; state++)
        {
            byte[] service = new byte[2];
            Scrambler.Apply(service, state);
            UInt128 block = SignalBlock.Seal((UInt128)BitConverter.ToUInt16(service) ^ Mask);
            byte[] bits =
            [
                .. Enumerable.Range(0, PasSignal.BlockBits).Select(bit => (byte)(((block ^ Mask) >> bit) & 1)),
            ];
            lookedLater += ModeBlock.IsOfLaterRelease(block) ? 1 : 0;
            Assert.False(PasSignal.IsOfLaterRelease(bits));
        }

        Assert.InRange(lookedLater, 64, 127);
    }

    [Fact]
    public void WhateverTheAirNamesIsWithinTheLimitsAndCanBeDecoded()
    {
        var random = new SeededRandom(3);
        var codec = new DataFieldCodec();
        int decoded = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            var blocks = new UInt128[ModeBlock.MostBlocks];
            random.Fill(System.Runtime.InteropServices.MemoryMarshal.AsBytes(blocks.AsSpan()));
            blocks[0] = Forged(Forged(Forged(blocks[0], 0, 3, 2), 3, 12, 30), 22, 3, random.Next(3));
            blocks[0] = Forged(blocks[0], 64, 10, random.Next(trial % 2 == 0 ? 1024 : 8));
            for (int block = 1; block < blocks.Length; block++)
            {
                blocks[block] = SignalBlock.Seal(blocks[block], blocks[block - 1]);
            }

            if (ModeBlock.Read(blocks) is not ModeBlock read || Mode.TryCreateUnbuilt(read.Spec) is not Mode mode)
            {
                continue;
            }

            Assert.InRange(mode.Scheme.Shaper is ShaperSpec shaper ? ShaperCost.Of(shaper).Bytes : 0, 0, 64 << 20);
            if (mode.Spec.BlockLength <= 8 && mode.ShaperHoldsItsBits)
            {
                FieldHeader header = mode.Format.Plan(mode, read.Length, 1);
                Assert.False(codec.Receive(header, new Iq[header.Symbols * mode.DataSubcarriers], 0, trial).FcsOk);
                decoded++;
            }
        }

        Assert.InRange(decoded, 20, 1500);
    }

    private static UInt128 Forged(UInt128 block, int position, int width, int value) =>
        SignalBlock.Seal((block & ~(((UInt128.One << width) - 1) << position)) | ((UInt128)(uint)value << position));

    [GeneratedRegex("`0x([0-9A-F]{23})`")]
    private static partial Regex Block();
}
