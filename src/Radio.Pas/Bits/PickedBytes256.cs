using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Pas;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct PickedBytes256(Vector256<byte> lanes) : IPickedBytes<PickedBytes256>
{
    private readonly Vector256<byte> lanes = lanes;

    public static int Count => Vector256<byte>.Count;

    public static int Window => 16;

    [MethodImpl(AggressiveInlining)]
    public static PickedBytes256 Pick(PickedBytes256 picked, ref readonly byte window, ref readonly byte step)
    {
        Vector256<byte> shuffled = Avx2.Shuffle(Vector256.Create(Vector128.LoadUnsafe(in window)), Vector256.LoadUnsafe(in step));
        return new(picked.lanes | (shuffled & Vector256.LoadUnsafe(in step, (uint)Count)));
    }

    [MethodImpl(AggressiveInlining)]
    public void StoreBytes(ref byte destination) => lanes.StoreUnsafe(ref destination);

    [MethodImpl(AggressiveInlining)]
    public void StoreBits(ref byte destination) =>
        Unsafe.WriteUnaligned(ref destination, ~Vector256.Equals(lanes, Vector256<byte>.Zero).ExtractMostSignificantBits());
}
