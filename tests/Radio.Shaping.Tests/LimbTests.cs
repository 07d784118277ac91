using System.Numerics;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Tests;

public class LimbTests
{
    private const int Bits = 64 * 14;

    [Fact]
    public void ArithmeticAgreesWithBigInteger()
    {
        var random = new SeededRandom(4);
        for (int trial = 0; trial < 4000; trial++)
        {
            (BigInteger a, BigInteger b) = (Awkward(ref random), Awkward(ref random) + 1);
            ulong[] operand = Oracle.ToLimbs(b, (int)b.GetBitLength());
            uint small = 1 + (uint)random.Next(1024);
            var quotient = new ulong[Bits / 64];

            Assert.Equal(a + b, After(a, value => Limbs.Add(value, operand)));
            Assert.Equal(a >= b ? a - b : a, After(a, value => Limbs.TrySubtract(value, operand)));
            Assert.Equal(a + b * b, After(a, value => Limbs.AddProduct(value, operand, operand)));
            Assert.Equal(a * small, After(a, value => Limbs.Multiply(value, small)));
            Assert.Equal(a, After(a * small, value => Limbs.DivideExactly(value, small)));
            Assert.Equal(a % b, After(a, value => Limbs.Divide(value, operand, quotient)));
            Assert.Equal(a / b, Oracle.FromLimbs(quotient));
            Assert.Equal(Oracle.RoundDown(a, 12), After(a, value => Limbs.RoundDown(value, 12)));
            Assert.Equal(BigInteger.Log(b, 2), Limbs.Log2(operand), 1e-9);
        }
    }

    // Limbs of all zeros and all ones make carries run.
    private static BigInteger Awkward(ref SeededRandom random)
    {
        var limbs = new ulong[random.Next(7)];
        foreach (ref ulong limb in limbs.AsSpan())
        {
            limb = random.Next(4) switch
            {
                0 => 0,
                1 => ulong.MaxValue,
                2 => random.NextUInt64() >> random.Next(64),
                _ => random.NextUInt64(),
            };
        }

        return Oracle.FromLimbs(limbs);
    }

    private static BigInteger After(BigInteger start, Action<ulong[]> change)
    {
        ulong[] value = Oracle.ToLimbs(start, Bits);
        change(value);
        return Oracle.FromLimbs(value);
    }
}
