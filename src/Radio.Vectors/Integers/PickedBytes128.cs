using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct PickedBytes128(Vector128<byte> lanes) : IPickedBytes<PickedBytes128>
{
    private readonly Vector128<byte> lanes = lanes;

    public static int Count => Vector128<byte>.Count;

    public static int Window => 16;

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes128 Load(ref readonly byte source) => new(Vector128.LoadUnsafe(in source));

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes128 Pick(
        PickedBytes128 picked,
        ref readonly byte window,
        PickedBytes128 indices,
        PickedBytes128 masks
    ) => new(picked.lanes | (Vector128.ShuffleNative(Vector128.LoadUnsafe(in window), indices.lanes) & masks.lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref byte destination, bool asBits)
    {
        if (asBits)
        {
            Unsafe.WriteUnaligned(
                ref destination,
                (ushort)~Vector128.Equals(lanes, Vector128<byte>.Zero).ExtractMostSignificantBits()
            );
        }
        else
        {
            lanes.StoreUnsafe(ref destination);
        }
    }
}
