using System.Globalization;
using System.Runtime.Intrinsics;

namespace Radio.Vectors.Tests;

[Trait("Category", "Kernel")]
public class SimdTests
{
    /// <summary>
    /// CI switches instruction sets off and says in EXPECTED_VECTOR_BITS which kernels must then run.
    /// </summary>
    [Fact]
    public void TheExpectedKernelsRun()
    {
        string? expected = Environment.GetEnvironmentVariable("EXPECTED_VECTOR_BITS");
        int widestAccelerated =
            Vector512.IsHardwareAccelerated ? 512
            : Vector256.IsHardwareAccelerated ? 256
            : Vector128.IsHardwareAccelerated ? 128
            : 0;

        Assert.Equal(
            expected is null ? widestAccelerated : int.Parse(expected, CultureInfo.InvariantCulture),
            (int)Simd.Width
        );
        Assert.Equal(Simd.Width, Simd.Supported.Max());
    }
}
