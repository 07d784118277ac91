using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Radio.Vectors;

internal static class Simd
{
    /// <summary>
    /// The widest kernels this processor runs well; a constant to the JIT. The runtime's DOTNET_EnableAVX512=0,
    /// DOTNET_EnableAVX2=0 and DOTNET_EnableHWIntrinsic=0 step it down.
    /// </summary>
    public static VectorWidth Width
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
            : Avx2.IsSupported ? VectorWidth.Bits256
            : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
            : VectorWidth.Scalar;
    }

    /// <summary>Scalar, and every width up to <see cref="Width"/>.</summary>
    public static IEnumerable<VectorWidth> Supported => Enum.GetValues<VectorWidth>().Where(width => width <= Width);
}
