using Radio.Vectors;

namespace Radio.Coding.Tests;

[Trait("Category", "Kernel")]
public class LdpcDecoderTests
{
    // Eb/N0 at which roughly half the codewords fail, by code rate.
    private static readonly double[] WaterfallDb = [1.0, 1.7, 2.2, 2.9];

    public static TheoryData<int, CodeRate> Codes => LdpcCodeTests.Codes;

    [Theory]
    [MemberData(nameof(Codes))]
    public void TheLayeredDecoderEqualsItsTwinAtEveryWidthAloneAndInBatches(int length, CodeRate rate)
    {
        LdpcCode code = LdpcCode.Get(length, rate);
        var random = new SeededRandom(7, length, (int)rate);
        var inputs = new List<sbyte[]>();
        foreach (double offsetDb in (double[])[-1, 2, 0, 0, 0.5, 12, 1, -1, -1])
        {
            float[] llrs = TestChannel.Llrs(
                ref random,
                TestChannel.RandomCodeword(ref random, code),
                WaterfallDb[(int)rate] + offsetDb,
                rate
            );
            inputs.Add(TestChannel.Quantise(llrs, LayeredDecoder.LlrScale));
        }

        inputs.Add(new sbyte[length]);
        inputs.Add(Array.ConvertAll(inputs[1], llr => sbyte.CreateSaturating(20 * llr)));

        (bool[] expectedValid, byte[] expected) = DecodeEach(new LayeredDecoder(code, VectorWidth.Scalar), inputs);
        Assert.Contains(true, expectedValid);
        Assert.Contains(false, expectedValid);
        foreach (VectorWidth width in Simd.Supported)
        {
            var decoder = new LayeredDecoder(code, width);
            (bool[] valid, byte[] bits) = DecodeEach(decoder, inputs);
            Assert.Equal(expectedValid, valid);
            Assert.Equal(expected, bits);

            Array.Clear(bits);
            Assert.Equal(
                expectedValid.Count(holds => holds),
                decoder.DecodeBatch([.. inputs.SelectMany(llrs => llrs)], bits)
            );
            Assert.Equal(expected, bits);
        }
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void SumProductMakesItsTwinsDecisionsAfterEachIteration(int length, CodeRate rate)
    {
        LdpcCode code = LdpcCode.Get(length, rate);
        var random = new SeededRandom(8, length, (int)rate);
        float[] llrs = TestChannel.Llrs(
            ref random,
            TestChannel.RandomCodeword(ref random, code),
            WaterfallDb[(int)rate] + 0.7,
            rate
        );
        SumProductDecoder[] decoders = [.. Simd.Supported.Select(width => new SumProductDecoder(code, width))];
        var twin = new SumProductDecoder(code, VectorWidth.Scalar);
        byte[] expected = new byte[length],
            bits = new byte[length];
        foreach (int iterations in (int[])[0, 1, 2, 3, 5, 8, SumProductDecoder.MaxIterations])
        {
            bool valid = twin.Decode(llrs, expected, iterations);
            foreach (SumProductDecoder decoder in decoders)
            {
                Assert.Equal(valid, decoder.Decode(llrs, bits, iterations));
                Assert.Equal(expected, bits);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void ErasedAndCertainBitsAreTakenAsSuch(int length, CodeRate rate)
    {
        LdpcCode code = LdpcCode.Get(length, rate);
        var random = new SeededRandom(9, length, (int)rate);
        byte[] codeword = TestChannel.RandomCodeword(ref random, code);
        float[] llrs =
        [
            .. codeword.Select(
                (bit, i) =>
                    i % 17 == 0 ? 0
                    : bit == 0 ? float.PositiveInfinity
                    : float.NegativeInfinity
            ),
        ];
        foreach (VectorWidth width in Simd.Supported)
        {
            byte[] exact = new byte[length],
                layered = new byte[length];
            Assert.True(new SumProductDecoder(code, width).Decode(llrs, exact));
            Assert.True(new LayeredDecoder(code, width).Decode(TestChannel.Quantise(llrs, 1), layered));
            Assert.Equal(codeword, exact);
            Assert.Equal(codeword, layered);
        }
    }

    [Fact]
    public void MismatchedLengthsAreRefused()
    {
        LdpcCode code = LdpcCode.Get(648, CodeRate.Half);
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new SumProductDecoder(code).Decode(new float[647], new byte[648])
        );
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new LayeredDecoder(code).Decode(new sbyte[648], new byte[647])
        );
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new LayeredDecoder(code).DecodeBatch(new sbyte[649], new byte[1296])
        );
    }

    private static (bool[] Valid, byte[] Bits) DecodeEach(LayeredDecoder decoder, List<sbyte[]> inputs)
    {
        var bits = new byte[inputs.Count * inputs[0].Length];
        return ([.. inputs.Select((llrs, i) => decoder.Decode(llrs, bits.AsSpan(i * llrs.Length, llrs.Length)))], bits);
    }
}
