using System.Numerics.Tensors;

namespace Radio.Pas.Design;

/// <summary>H(B_i | Y) of each label bit of Gray-labelled ASK in Gaussian noise, by the trapezoid rule over Y.</summary>
internal static class AwgnEquivocations
{
    // In standard deviations of the noise. Further out, a point's density is under 1e-14 of its peak.
    private const double Reach = 8;
    private const double Step = 0.25;

    /// <param name="probabilities">Of each point from the lowest, symmetric about zero.</param>
    /// <param name="spacing">Between neighbours, in standard deviations.</param>
    /// <param name="ofBit">Receives the results, the sign's first.</param>
    public static void At(ReadOnlySpan<double> probabilities, double spacing, Span<double> ofBit)
    {
        ofBit.Clear();
        if (spacing >= 2 * Reach)
        {
            return;
        }

        // The positive half of the axis stands for both.
        for (double y = Step / 2; y < spacing * (probabilities.Length - 1) / 2 + Reach; y += Step)
        {
            AddDensities(probabilities, spacing, y, ofBit);
        }

        TensorPrimitives.Multiply(ofBit, 2 * Step / Math.Sqrt(Math.Tau), ofBit);
    }

    private static void AddDensities(ReadOnlySpan<double> probabilities, double spacing, double y, Span<double> ofBit)
    {
        double middle = (probabilities.Length - 1) / 2.0;
        int first = (int)Math.Max(0, Math.Ceiling(middle + (y - Reach) / spacing));
        int last = (int)Math.Min(probabilities.Length - 1, middle + (y + Reach) / spacing);
        Span<double> ones = stackalloc double[int.Log2(probabilities.Length)];
        double total = 0;
        for (int point = first; point <= last; point++)
        {
            double distance = y - (point - middle) * spacing;
            double likelihood = probabilities[point] * Math.Exp(-distance * distance / 2);
            total += likelihood;
            for (int bit = 0; bit < ones.Length; bit++)
            {
                ones[bit] += ((point ^ (point >> 1)) >> bit & 1) * likelihood;
            }
        }

        for (int bit = 0; bit < ones.Length; bit++)
        {
            (double one, double zero) = (ones[bit], total - ones[bit]);
            ofBit[^(bit + 1)] -=
                one > 0 && zero > 0 ? one * Math.Log2(one / total) + zero * Math.Log2(zero / total) : 0;
        }
    }
}
