using CsCheck;
using Radio.Coding;
using Radio.Shaping;

namespace Radio.Pas.Tests;

public class InputSelectorTests
{
    public static TheoryData<int, int, CodeRate> Carriers => Rows();

    [Theory]
    [MemberData(nameof(Carriers))]
    [Trait("Category", "Kernel")]
    public void TheUnmodifiedEncoderAndInterleaverPutOutTheShapersAmplitudes(int subcarriers, int m, CodeRate codeRate)
    {
        Fraction rate = Fraction.Of(codeRate, m) - new Fraction(1, 4);
        int n = 2 * subcarriers;
        var spec = new ShaperSpec(
            ShaperKind.Ess,
            1 << m,
            n,
            (rate - CodingScheme.Gamma(m, codeRate, m - 1)).CeilingOf(n)
        );
        var work = new Workspace();
        PasCodec codec = PasCodec.Create(new(subcarriers, m, codeRate, 0, rate, spec), work);
        int rotation = CodedSymbol.RotationForShaping(subcarriers, 2 * m, codeRate);
        CodedSymbol symbol = CodedSymbol.Get(subcarriers, 2 * m, codeRate, rotation);
        IReadOnlyList<int> shapedAtEnd = InputSelector.Get(symbol, new(0, symbol.Steps - 6, true)).ShapedDimensions;
        int unshaped = n - shapedAtEnd.Count;
        Assert.InRange(unshaped, 0, 6);

        Gen.Select(Gen.Int[1, 5], Gen.Byte.Array[700])
            .ForSeededCases(8, drawn =>
            {
                (int symbols, byte[] data) = drawn;
                var points = new Iq[symbols * subcarriers];
                codec.Encode(data, symbols * n, points);
                byte[] input = new byte[symbols * symbol.Steps];
                PackedBits.Unpack(work.EncoderInput.Items, 0, input);
                int[] sent = PlainChain(input, subcarriers, m, codeRate, rotation);

                Assert.Equal(new byte[6], input[^6..]);
                Assert.Equal(sent.Select(x => x * codec.Scale(symbols * n)), Iq.AsFloats(points.AsSpan()).ToArray());
                for (int i = 0; i < symbols; i++)
                {
                    bool last = i == symbols - 1;
                    Assert.Equal(
                        Amplitudes(
                            last ? spec with { Length = n - unshaped, Bits = spec.Bits - unshaped * (m - 1) } : spec,
                            data,
                            i * spec.Bits
                        ),
                        (last ? shapedAtEnd : Enumerable.Range(0, n)).Select(dimension =>
                            Math.Abs(sent[i * n + dimension])
                        )
                    );
                }

                byte[] back = new byte[data.Length];
                int bits = codec.DataBits(symbols * n);
                codec.Decode(points, Enumerable.Repeat(1e4f, subcarriers).ToArray(), symbols * n, back, new());
                Assert.Equal(Unpacked(data, 0, bits), Unpacked(back, 0, bits));
                Assert.True(bits >= rate.CeilingOf(symbols * n) - 6);
            });
    }

    [Fact]
    public void TheStandardsOrderIsSingularInThreeCasesAndEachRotationIsTheSmallestCure()
    {
        List<(int, int, CodeRate)> singular = [];
        foreach ((int subcarriers, int m, CodeRate rate) in Combinations())
        {
            int smallest = Enumerable
                .Range(0, 20)
                .First(rotation =>
                {
                    CodedSymbol symbol = CodedSymbol.Get(subcarriers, 2 * m, rate, rotation);
                    return new SelectorEquations(symbol, new(0, symbol.Steps, false)).ShapedDimensions.Length
                        == symbol.Dimensions;
                });
            Assert.Equal(smallest, CodedSymbol.RotationForShaping(subcarriers, 2 * m, rate));
            singular.AddRange(smallest == 0 ? [] : [(subcarriers, m, rate)]);
        }

        Assert.Equal(
            [(48, 4, CodeRate.ThreeQuarters), (52, 4, CodeRate.ThreeQuarters), (108, 3, CodeRate.TwoThirds)],
            singular
        );
    }

    private static IEnumerable<(int Subcarriers, int Bits, CodeRate Rate)> Combinations() =>
        from subcarriers in (int[])[48, 52, 108, 234]
        from m in Enumerable.Range(2, 3)
        from rate in Enum.GetValues<CodeRate>()
        where CodingScheme.Gamma(m, rate, m - 1).Numerator >= 0 && 2 * m * subcarriers % rate.Denominator() == 0
        select (subcarriers, m, rate);

    private static TheoryData<int, int, CodeRate> Rows()
    {
        var rows = new TheoryData<int, int, CodeRate>();

        // One block of 16-ASK for a whole symbol of 234 subcarriers is past the limit of a shaper.
        foreach ((int subcarriers, int m, CodeRate rate) in Combinations().Where(each => each is not (234, 4, _)))
        {
            rows.Add(subcarriers, m, rate);
        }

        return rows;
    }

    // One bit at a time, with none of the codec's fused tables.
    private static int[] PlainChain(byte[] input, int subcarriers, int m, CodeRate rate, int rotation)
    {
        byte[] coded = new byte[2 * input.Length];
        ConvolutionalCode.Encode(input, coded);
        byte[] pattern = ConvolutionalCode.PuncturePattern(rate).ToArray();
        int[] interleaver = Interleaver.Permutation(subcarriers, 2 * m);
        return
        [
            .. coded
                .Where((_, i) => pattern[i % pattern.Length] == 1)
                .Chunk(interleaver.Length)
                .SelectMany(symbol =>
                {
                    byte[] onAir = [.. symbol[rotation..], .. symbol[..rotation]];
                    Array.Sort([.. interleaver], onAir);
                    return onAir.Chunk(m).Select(StandardLabels.Point);
                }),
        ];
    }

    private static IEnumerable<int> Amplitudes(ShaperSpec spec, byte[] data, int position)
    {
        ulong[] index = new ulong[(spec.Bits + 63) / 64];
        foreach ((int i, byte bit) in Unpacked(data, position, spec.Bits).Index())
        {
            index[i / 64] |= (ulong)bit << i;
        }

        byte[] levels = new byte[spec.Length];
        ShaperCache.Get(spec).Shape(index, levels);
        return levels.Select(level => 2 * level + 1);
    }

    private static byte[] Unpacked(byte[] packed, int position, int count)
    {
        byte[] bits = new byte[count];
        PackedBits.Unpack(packed, position, bits);
        return bits;
    }
}
