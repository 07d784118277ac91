using System.Numerics;

namespace Radio;

internal static class Buffers
{
    /// <summary>The first <paramref name="length"/> items of a scratch array, which is replaced if it is too short.</summary>
    public static Span<T> Grow<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[BitOperations.RoundUpToPowerOf2((uint)length)];
        }

        return buffer.AsSpan(0, length);
    }
}
