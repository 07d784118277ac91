using System.Globalization;
using Radio.Coding;

namespace Radio.Pas;

/// <summary>An exact rate in lowest terms, so that 8/3 bits on 162 dimensions is 432 bits and not one more.</summary>
internal readonly record struct Fraction
{
    public Fraction(int numerator, int denominator)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(denominator);
        (int common, int rest) = (denominator, Math.Abs(numerator));
        while (rest != 0)
        {
            (common, rest) = (rest, common % rest);
        }

        (Numerator, Denominator) = (numerator / common, denominator / common);
    }

    public int Numerator { get; }

    public int Denominator { get; }

    public double Value => (double)Numerator / Denominator;

    public static Fraction Of(CodeRate rate, int times) => new(rate.Numerator() * times, rate.Denominator());

    public static Fraction operator -(Fraction a, Fraction b) =>
        new(a.Numerator * b.Denominator - b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    /// <summary>The closest fraction whose denominator is at most <paramref name="largestDenominator"/>.</summary>
    public static Fraction Nearest(double value, int largestDenominator) =>
        Enumerable
            .Range(1, largestDenominator)
            .Select(denominator => new Fraction((int)Math.Round(value * denominator), denominator))
            .MinBy(fraction => Math.Abs(fraction.Value - value));

    /// <summary>This non-negative fraction of <paramref name="count"/>, rounded up.</summary>
    public int CeilingOf(int count) => (int)(((long)Numerator * count + Denominator - 1) / Denominator);

    /// <summary>A decimal where three places are exact (2.25), otherwise a quotient (8/3).</summary>
    public override string ToString() =>
        1000 % Denominator == 0
            ? Value.ToString("0.###", CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");
}
