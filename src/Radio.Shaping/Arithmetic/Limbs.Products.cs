using System.Numerics;

namespace Radio.Shaping.Arithmetic;

internal static partial class Limbs
{
    /// <summary>Multiplies in place. The product must fit.</summary>
    public static void Multiply(Span<ulong> value, ulong factor)
    {
        ulong carry = 0;
        for (int i = 0; i < value.Length; i++)
        {
            ulong high = Math.BigMul(value[i], factor, out ulong low);
            value[i] = low + carry;
            carry = high + Bit(value[i] < low);
        }
    }

    /// <summary>Adds a product whose sum with <paramref name="total"/> fits there.</summary>
    public static void AddProduct(Span<ulong> total, ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        left = Trim(left);
        right = Trim(right);
        for (int i = 0; i < left.Length && !right.IsEmpty; i++)
        {
            Span<ulong> row = total.Slice(i, right.Length);
            ulong carry = 0;
            for (int j = 0; j < row.Length; j++)
            {
                ulong high = Math.BigMul(left[i], right[j], out ulong low);
                ulong sum = row[j] + low;
                ulong carried = sum + carry;
                carry = high + Bit(sum < low) + Bit(carried < sum);
                row[j] = carried;
            }

            for (int j = i + right.Length; carry != 0; j++)
            {
                total[j] += carry;
                carry = Bit(total[j] < carry);
            }
        }
    }

    /// <summary>
    /// Divides in place by a divisor of the value, multiplying by its inverse modulo 2^64 (Jebelean's exact division).
    /// </summary>
    public static void DivideExactly(Span<ulong> value, uint divisor)
    {
        int twos = BitOperations.TrailingZeroCount(divisor);
        ulong odd = divisor >> twos;

        // Right to 5 bits at first; each Newton step doubles that.
        ulong inverse = (3 * odd) ^ 2;
        for (int step = 0; step < 4; step++)
        {
            inverse *= 2 - odd * inverse;
        }

        ulong borrow = 0;
        for (int i = 0; i < value.Length; i++)
        {
            ulong limb = Window(value, 64 * i + twos);
            value[i] = (limb - borrow) * inverse;
            borrow = Math.BigMul(value[i], odd, out _) + Bit(limb < borrow);
        }
    }

    /// <summary>
    /// Long division, 32 bits at a time. Leaves the remainder in <paramref name="value"/>; the quotient must fit.
    /// </summary>
    public static void Divide(Span<ulong> value, ReadOnlySpan<ulong> divisor, Span<ulong> quotient)
    {
        quotient.Clear();
        divisor = Trim(divisor);
        int divisorBits = BitLength(divisor);
        if (divisorBits <= 64 && BitLength(value) <= 64)
        {
            (quotient[0], value[0]) = Math.DivRem(value[0], divisor[0]);
            return;
        }

        // Rounding the divisor's leading bits up makes each digit an underestimate, so nothing is ever added back.
        int divisorShift = Math.Max(0, divisorBits - 32);
        ulong leading = Window(divisor, divisorShift) + Bit(divisorShift > 0);
        Span<ulong> product = stackalloc ulong[divisor.Length + 2];
        while (Compare(value, divisor) >= 0)
        {
            int place = Math.Max(0, BitLength(value) - 64 - divisorShift);
            ulong digit = Math.Max(1, Window(value, place + divisorShift) / leading);
            ReadOnlySpan<ulong> shifted = [digit << place, digit >> 1 >> ~place];
            product.Clear();
            AddProduct(product, shifted, divisor);
            Subtract(value[(place >> 6)..], product);
            Add(quotient[(place >> 6)..], shifted);
        }
    }
}
