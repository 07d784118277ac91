namespace Radio.Vectors;

/// <summary>Which twin of a kernel runs. The value is the width in bits.</summary>
internal enum VectorWidth
{
    Scalar = 0,
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}
