using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Pas;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct PickedBytes512(Vector512<byte> lanes) : IPickedBytes<PickedBytes512>
{
    private readonly Vector512<byte> lanes = lanes;

    public static int Count => Vector512<byte>.Count;

    public static int Window => 64;

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes512 Pick(PickedBytes512 picked, ref readonly byte window, ref readonly byte step)
    {
        Vector512<byte> shuffled = Avx512Vbmi.PermuteVar64x8(Vector512.LoadUnsafe(in window), Vector512.LoadUnsafe(in step));
        return new(picked.lanes | (shuffled & Vector512.LoadUnsafe(in step, (uint)Count)));
    }

    [MethodImpl(AggressiveInlining)]
    public void StoreBytes(ref byte destination) => lanes.StoreUnsafe(ref destination);

    [MethodImpl(AggressiveInlining)]
    public void StoreBits(ref byte destination) =>
        Unsafe.WriteUnaligned(ref destination, ~Vector512.Equals(lanes, Vector512<byte>.Zero).ExtractMostSignificantBits());
}
