using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Pas;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct PickedBytes128(Vector128<byte> lanes) : IPickedBytes<PickedBytes128>
{
    private readonly Vector128<byte> lanes = lanes;

    public static int Count => Vector128<byte>.Count;

    public static int Window => 16;

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes128 Pick(PickedBytes128 picked, ref readonly byte window, ref readonly byte step)
    {
        Vector128<byte> shuffled = Vector128.ShuffleNative(Vector128.LoadUnsafe(in window), Vector128.LoadUnsafe(in step));
        return new(picked.lanes | (shuffled & Vector128.LoadUnsafe(in step, (uint)Count)));
    }

    [MethodImpl(AggressiveInlining)]
    public void StoreBytes(ref byte destination) => lanes.StoreUnsafe(ref destination);

    [MethodImpl(AggressiveInlining)]
    public void StoreBits(ref byte destination) =>
        Unsafe.WriteUnaligned(ref destination, (ushort)~Vector128.Equals(lanes, Vector128<byte>.Zero).ExtractMostSignificantBits());
}
