using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Radio.Vectors;

/// <summary>Zeroed scratch memory that starts on a cache line, so that no whole vector straddles two.</summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    // Of bytes, since an array of wider items may start between two multiples of their size.
    private readonly byte[] pinned;
    private readonly int start;

    public unsafe AlignedBuffer(int length)
    {
        pinned = GC.AllocateArray<byte>(checked(length * sizeof(T) + CacheLine), pinned: true);
        start = (int)(-(nint)Unsafe.AsPointer(ref pinned[0]) & (CacheLine - 1));
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref pinned[start]), Length);
    }
}
