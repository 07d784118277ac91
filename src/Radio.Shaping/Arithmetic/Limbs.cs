using System.Numerics;
using System.Runtime.CompilerServices;

namespace Radio.Shaping.Arithmetic;

/// <summary>
/// Natural numbers as spans of 64-bit limbs, least significant first. Operands may differ in length. Nothing allocates.
/// </summary>
internal static partial class Limbs
{
    public static int For(int bits) => (bits + 63) >> 6;

    public static ulong[] PowerOfTwo(int exponent, int width)
    {
        var value = new ulong[width];
        value[exponent >> 6] = 1UL << exponent;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<ulong> Trim(ReadOnlySpan<ulong> value)
    {
        int length = value.Length;
        while (length > 0 && value[length - 1] == 0)
        {
            length--;
        }

        return value[..length];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BitLength(ReadOnlySpan<ulong> value)
    {
        value = Trim(value);
        return value.IsEmpty ? 0 : 64 * value.Length - BitOperations.LeadingZeroCount(value[^1]);
    }

    /// <summary>Copies a value that fits, and clears the rest of <paramref name="target"/>.</summary>
    public static void Copy(ReadOnlySpan<ulong> value, Span<ulong> target)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = i < value.Length ? value[i] : 0;
        }
    }

    public static int Compare(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        for (int i = Math.Max(left.Length, right.Length) - 1; i >= 0; i--)
        {
            ulong a = i < left.Length ? left[i] : 0;
            ulong b = i < right.Length ? right[i] : 0;
            if (a != b)
            {
                return a < b ? -1 : 1;
            }
        }

        return 0;
    }

    /// <summary>Adds a value whose sum with <paramref name="total"/> fits there.</summary>
    public static void Add(Span<ulong> total, ReadOnlySpan<ulong> value)
    {
        ulong carry = 0;
        for (int i = 0; i < total.Length && (i < value.Length || carry != 0); i++)
        {
            ulong sum = total[i] + (i < value.Length ? value[i] : 0);
            ulong carried = sum + carry;
            carry = Bit(sum < total[i]) | Bit(carried < sum);
            total[i] = carried;
        }
    }

    /// <summary>
    /// Subtracts a value that fits in <paramref name="total"/>. False if the result wrapped round below zero.
    /// </summary>
    public static bool Subtract(Span<ulong> total, ReadOnlySpan<ulong> value)
    {
        ulong borrow = 0;
        for (int i = 0; i < total.Length && (i < value.Length || borrow != 0); i++)
        {
            ulong difference = total[i] - (i < value.Length ? value[i] : 0);
            ulong borrowed = difference - borrow;
            borrow = Bit(difference > total[i]) | Bit(borrowed > difference);
            total[i] = borrowed;
        }

        return borrow == 0;
    }

    /// <summary>Subtracts <paramref name="value"/> unless it is the larger.</summary>
    public static bool TrySubtract(Span<ulong> total, ReadOnlySpan<ulong> value) =>
        Compare(total, value) >= 0 && Subtract(total, value);

    /// <summary>The 64 bits from bit <paramref name="position"/> up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Window(ReadOnlySpan<ulong> value, int position)
    {
        int limb = position >> 6;
        ulong low = limb < value.Length ? value[limb] : 0;
        ulong high = limb + 1 < value.Length ? value[limb + 1] : 0;
        return (low >> position) | (high << 1 << ~position);
    }

    /// <summary>Clears all but the leading <paramref name="mantissa"/> bits.</summary>
    public static void RoundDown(Span<ulong> value, int mantissa)
    {
        int dropped = BitLength(value) - mantissa;
        if (dropped > 0)
        {
            value[..(dropped >> 6)].Clear();
            value[dropped >> 6] &= ulong.MaxValue << dropped;
        }
    }

    /// <summary>
    /// The value divided by 2^<paramref name="scale"/>, which keeps thousands of bits within the range of a double.
    /// </summary>
    public static double ToDouble(ReadOnlySpan<ulong> value, int scale)
    {
        int position = Math.Max(0, BitLength(value) - 64);
        return Math.ScaleB(Window(value, position), position - scale);
    }

    public static double Log2(ReadOnlySpan<ulong> value) =>
        BitLength(value) + Math.Log2(ToDouble(value, BitLength(value)));

    public static double Ratio(ReadOnlySpan<ulong> numerator, ReadOnlySpan<ulong> denominator) =>
        ToDouble(numerator, BitLength(denominator)) / ToDouble(denominator, BitLength(denominator));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bit(bool condition) => Unsafe.BitCast<bool, byte>(condition);
}
