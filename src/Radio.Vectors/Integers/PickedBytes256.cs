using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct PickedBytes256(Vector256<byte> lanes) : IPickedBytes<PickedBytes256>
{
    private readonly Vector256<byte> lanes = lanes;

    public static int Count => Vector256<byte>.Count;

    public static int Window => 16;

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes256 Load(ref readonly byte source) => new(Vector256.LoadUnsafe(in source));

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes256 Pick(
        PickedBytes256 picked,
        ref readonly byte window,
        PickedBytes256 indices,
        PickedBytes256 masks
    ) =>
        new(
            picked.lanes
                | (Avx2.Shuffle(Vector256.Create(Vector128.LoadUnsafe(in window)), indices.lanes) & masks.lanes)
        );

    [MethodImpl(AggressiveInlining)]
    public void Store(ref byte destination, bool asBits)
    {
        if (asBits)
        {
            Unsafe.WriteUnaligned(
                ref destination,
                ~Vector256.Equals(lanes, Vector256<byte>.Zero).ExtractMostSignificantBits()
            );
        }
        else
        {
            lanes.StoreUnsafe(ref destination);
        }
    }
}
