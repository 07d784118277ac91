namespace Radio.Vectors.Tests;

[Trait("Category", "Kernel")]
public class ByteMatrixTests
{
    [Theory]
    [InlineData(16, 16)]
    [InlineData(101, 23)]
    [InlineData(17, 64)]
    [InlineData(3, 40)]
    public void TheTransposeIsThatOfTheScalarTwinAndLeavesTheGapsAlone(int rows, int columns)
    {
        byte[] source = new byte[rows * (columns + 3)];
        new SeededRandom(rows).Fill(source);
        (byte[] fast, byte[] plain) = (new byte[columns * (rows + 5)], new byte[columns * (rows + 5)]);

        new ByteMatrix(source, rows, columns, columns + 3).Transpose(fast, rows + 5, Simd.Width);
        new ByteMatrix(source, rows, columns, columns + 3).Transpose(plain, rows + 5, VectorWidth.Scalar);

        Assert.Equal(plain, fast);
        Assert.Equal(source[2 * (columns + 3) + 7], plain[7 * (rows + 5) + 2]);
    }
}
