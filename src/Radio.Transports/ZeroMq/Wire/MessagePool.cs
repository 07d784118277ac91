using System.Buffers;
using System.Numerics;

namespace Radio.Transports.ZeroMq.Wire;

/// <summary>
/// Pools message buffers, which would otherwise fill the large-object heap. The framework's pools would double the
/// memory, as their sizes are powers of two, and so is the usual block of samples before it gets its headers.
/// </summary>
internal static class MessagePool
{
    private const int HeaderRoom = 512;
    private const int LargestExponent = 20;
    private const int LargestKept = (1 << LargestExponent) + HeaderRoom;
    private const int MostKeptOfASize = 256;

    private static readonly Stack<byte[]>[] Spares =
    [
        .. Enumerable.Range(0, LargestExponent + 1).Select(_ => new Stack<byte[]>()),
    ];

    public static byte[] Rent(int size)
    {
        if (size > LargestKept)
        {
            return ArrayPool<byte>.Shared.Rent(size);
        }

        int exponent = ExponentFor(size);
        lock (Spares)
        {
            if (Spares[exponent].TryPop(out byte[]? spare))
            {
                return spare;
            }
        }

        return new byte[(1 << exponent) + HeaderRoom];
    }

    public static void Return(byte[] buffer)
    {
        if (buffer.Length > LargestKept)
        {
            ArrayPool<byte>.Shared.Return(buffer);
            return;
        }

        Stack<byte[]> spares = Spares[ExponentFor(buffer.Length)];
        lock (Spares)
        {
            if (spares.Count < MostKeptOfASize)
            {
                spares.Push(buffer);
            }
        }
    }

    private static int ExponentFor(int size) =>
        BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)Math.Max(size - HeaderRoom, 1)));
}
