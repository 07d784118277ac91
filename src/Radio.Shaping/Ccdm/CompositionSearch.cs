using MathNet.Numerics;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Ccdm;

/// <summary>
/// Finds the composition of least energy that carries a number of bits. Among equals it takes the one with the most
/// sequences, then the first in lexicographic order. Exact counts settle every close call, so both ends of a link find
/// the same one.
/// </summary>
/// <remarks>
/// The cost of a composition is the sum of ln(n!) over its counts n, and it carries the bits if that is within an
/// allowance. With a price on weight and a reward on length, each count has a best value of its own and a penalty for
/// straying from it. That bounds the weight from below, and leaves few compositions to try at each weight from there
/// up.
/// </remarks>
internal sealed class CompositionSearch
{
    // Far above the rounding error of a cost.
    private const double Tolerance = 1e-7;

    private readonly Alphabet alphabet;
    private readonly int length;
    private readonly double[] logFactorials;
    private readonly double allowance;
    private readonly double price;
    private readonly double[][] penalties;
    private readonly int[] centre;
    private readonly List<int[]> candidates = [];
    private double leastCost;

    private CompositionSearch(Alphabet alphabet, int length, int bits)
    {
        this.alphabet = alphabet;
        this.length = length;
        logFactorials = [.. Enumerable.Range(0, length + 2).Select(SpecialFunctions.FactorialLn)];
        allowance = logFactorials[length] - bits * Math.Log(2) + Tolerance;
        price = HighestPrice();
        centre = Cheapest(price, out double reward);
        penalties = [.. Enumerable.Range(0, alphabet.Size).Select(level => Penalties(level, reward))];
    }

    /// <summary><paramref name="bits"/> must be within what the balanced composition carries.</summary>
    public static int[] Best(Alphabet alphabet, int length, int bits)
    {
        var search = new CompositionSearch(alphabet, length, bits);
        double floor = search.Cost(search.centre) + search.price * Compositions.Weight(search.centre);
        int lightest = Math.Max(0, Compositions.Weight(search.centre) - alphabet.Size * alphabet.MaxWeight);
        for (int weight = lightest; ; weight++)
        {
            double slack = search.allowance + search.price * weight - floor;
            if (search.LargestOfWeight(weight, slack) is int[] best && Compositions.Bits(alphabet, best) >= bits)
            {
                return best;
            }
        }
    }

    // What each count of a level costs beyond the level's best count.
    private double[] Penalties(int level, double reward)
    {
        int best = centre[level];
        double slope = price * Alphabet.Weight(level) - reward;
        double Penalty(int count) => logFactorials[count] - logFactorials[best] + slope * (count - best);
        return [.. Enumerable.Range(0, length + 1).Select(Penalty)];
    }

    private double Cost(int[] composition)
    {
        double cost = 0;
        foreach (int count in composition)
        {
            cost += logFactorials[count];
        }

        return cost;
    }

    // Minimises cost + price x weight. The terms are convex, so placing one amplitude at a time where it costs least is
    // exact.
    private int[] Cheapest(double weightPrice, out double lastStep)
    {
        var composition = new int[alphabet.Size];
        lastStep = 0;
        for (int placed = 0; placed < length; placed++)
        {
            int chosen = 0;
            lastStep = double.PositiveInfinity;
            for (int level = 0; level < composition.Length; level++)
            {
                double step =
                    logFactorials[composition[level] + 1]
                    - logFactorials[composition[level]]
                    + weightPrice * Alphabet.Weight(level);
                if (step < lastStep)
                {
                    (chosen, lastStep) = (level, step);
                }
            }

            composition[chosen]++;
        }

        return composition;
    }

    // The highest price at which the cheapest composition still carries the bits. Past ln(N + 1), all amplitudes are 1.
    private double HighestPrice()
    {
        (double low, double high) = (0, Math.Log(length + 2));
        while (high - low > 1e-9)
        {
            double middle = (low + high) / 2;
            (low, high) = Cost(Cheapest(middle, out _)) <= allowance ? (middle, high) : (low, middle);
        }

        return low;
    }

    private int[]? LargestOfWeight(int weight, double slack)
    {
        candidates.Clear();
        leastCost = allowance;
        Try(new int[alphabet.Size], alphabet.Size - 1, length, weight, slack + Tolerance);
        return candidates
            .Where(candidate => Cost(candidate) <= leastCost + Tolerance)
            .OrderByDescending(
                candidate => Compositions.Count(alphabet, candidate),
                Comparer<ulong[]>.Create((a, b) => Limbs.Compare(a, b))
            )
            .ThenBy(candidate => candidate, Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b)))
            .FirstOrDefault();
    }

    private void Try(int[] composition, int level, int lengthLeft, int weightLeft, double slack)
    {
        if (slack < 0 || weightLeft < 0 || lengthLeft < 0)
        {
            return;
        }

        // Levels 1 and 0 have weights 1 and 0, so what is left decides both.
        if (level == 1)
        {
            (composition[1], composition[0]) = (weightLeft, lengthLeft - weightLeft);
            if (composition[0] >= 0 && Cost(composition) <= leastCost + Tolerance)
            {
                leastCost = Math.Min(leastCost, Cost(composition));
                candidates.Add([.. composition]);
            }

            return;
        }

        double[] penalty = penalties[level];
        int count = centre[level];
        while (count > 0 && penalty[count - 1] <= slack)
        {
            count--;
        }

        for (; count <= length && penalty[count] <= slack; count++)
        {
            composition[level] = count;
            Try(
                composition,
                level - 1,
                lengthLeft - count,
                weightLeft - count * Alphabet.Weight(level),
                slack - penalty[count]
            );
        }
    }
}
