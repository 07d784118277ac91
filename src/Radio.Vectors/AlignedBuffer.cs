using System.Runtime.CompilerServices;

namespace Radio.Vectors;

/// <summary>Zeroed scratch memory that starts on a cache line, so that no whole vector straddles two.</summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly T[] pinned;
    private readonly int start;

    public unsafe AlignedBuffer(int length)
    {
        pinned = GC.AllocateArray<T>(length + CacheLine, pinned: true);
        start = (int)(-(nint)Unsafe.AsPointer(ref pinned[0]) & (CacheLine - 1)) / sizeof(T);
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span => pinned.AsSpan(start, Length);
}
