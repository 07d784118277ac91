using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct PickedBytes512(Vector512<byte> lanes) : IPickedBytes<PickedBytes512>
{
    private readonly Vector512<byte> lanes = lanes;

    public static int Count => Vector512<byte>.Count;

    public static int Window => 64;

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes512 Load(ref readonly byte source) => new(Vector512.LoadUnsafe(in source));

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes512 Pick(
        PickedBytes512 picked,
        ref readonly byte window,
        PickedBytes512 indices,
        PickedBytes512 masks
    ) => new(picked.lanes | (Avx512Vbmi.PermuteVar64x8(Vector512.LoadUnsafe(in window), indices.lanes) & masks.lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref byte destination, bool asBits)
    {
        if (asBits)
        {
            Unsafe.WriteUnaligned(
                ref destination,
                ~Vector512.Equals(lanes, Vector512<byte>.Zero).ExtractMostSignificantBits()
            );
        }
        else
        {
            lanes.StoreUnsafe(ref destination);
        }
    }
}
