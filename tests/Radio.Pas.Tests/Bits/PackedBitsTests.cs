using System.Collections;
using CsCheck;

namespace Radio.Pas.Tests;

public class PackedBitsTests
{
    private static readonly Gen<(byte[], byte[], int, int, int)> Cases = Gen.Select(
        Gen.Byte.Array[80],
        Gen.Byte.Array[80],
        Gen.Int[0, 70],
        Gen.Int[0, 70],
        Gen.Int[0, 300]
    );

    [Fact]
    public void ACopyKeepsTheBitsBeforeItAtAnyAlignment() => Cases.ForSeededCases(500, drawn =>
        {
            (byte[] source, byte[] destination, int from, int to, int count) = drawn;
            byte[] expected = [.. BitsOf(destination)[..to], .. BitsOf(source).AsSpan(from, count)];
            PackedBits.Copy(source, from, destination, to, count);
            Assert.Equal(expected, BitsOf(destination)[..(to + count)]);
        });

    [Fact]
    public void UnpackingAndPackingKeepTheOrder() => Cases.ForSeededCases(500, drawn =>
        {
            (byte[] source, byte[] destination, int from, int to, int count) = drawn;
            byte[] unpacked = new byte[count];
            PackedBits.Unpack(source, from, unpacked);
            Assert.Equal(BitsOf(source)[from..(from + count)], unpacked);

            byte[] expected = [.. BitsOf(destination)[..to], .. unpacked];
            PackedBits.Pack(unpacked, destination, to);
            Assert.Equal(expected, BitsOf(destination)[..(to + count)]);
        });

    private static byte[] BitsOf(byte[] packed) =>
        [.. new BitArray(packed).Cast<bool>().Select(bit => (byte)(bit ? 1 : 0))];
}
