using Radio.Coding;
using Radio.Pas;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>The modes that exist and need the fewest changes to one that does not.</summary>
internal static class NearestModes
{
    private const int Offered = 3;
    private const int MostChanges = 3;

    // Rounding to this many bits costs at most 0.00005 bit an amplitude, by the paper's bound.
    private const int SuggestedMantissa = 16;

    // Each setting that may change, the likeliest mistake first; each lists its other values, the closest first.
    private static readonly Func<ModeSpec, IEnumerable<ModeSpec>>[] Settings =
    [
        spec => spec.Format.OtherCodes(spec),
        OtherCodeRates,
        OtherModulations,
        OtherRates,
        OtherBlocks,
        OtherShapedBits,
        OtherLayouts,
    ];

    public static IEnumerable<ModeSpec> To(ModeSpec spec)
    {
        for (int changes = 1; changes <= MostChanges; changes++)
        {
            ModeSpec[] found =
            [
                .. BestOfEachSetting(spec, changes).Take(Offered).DistinctBy(other => other.ToString()),
            ];
            if (found.Length > 0)
            {
                return found;
            }
        }

        return [spec.Format.LastResort(spec)];
    }

    // For each setting, the closest mode that exists among those whose first change is to that setting.
    private static IEnumerable<ModeSpec> BestOfEachSetting(ModeSpec spec, int changes) =>
        Enumerable
            .Range(0, Settings.Length)
            .SelectMany(setting => Variants(spec, setting, changes).Where(Exists).Take(1));

    private static bool Exists(ModeSpec spec) => ModeRules.Objection(spec) is null;

    // The given setting is changed, and the remaining changes are made to later ones.
    private static IEnumerable<ModeSpec> Variants(ModeSpec spec, int setting, int changes)
    {
        IEnumerable<ModeSpec> changedOnce = Settings[setting](spec);
        if (changes == 1)
        {
            return changedOnce;
        }

        return from other in changedOnce
            from later in Enumerable.Range(setting + 1, Settings.Length - setting - 1)
            from variant in Variants(other, later, changes - 1)
            select variant;
    }

    private static IEnumerable<ModeSpec> OtherCodeRates(ModeSpec spec) =>
        from rate in Enum.GetValues<CodeRate>()
        where rate != spec.CodeRate && spec.Format.Keys.Contains(ModeKey.CodeRate)
        orderby Math.Abs(rate - spec.CodeRate)
        select WithoutRedundantRate(spec with { CodeRate = rate });

    private static IEnumerable<ModeSpec> OtherModulations(ModeSpec spec) =>
        from other in spec.Format.Modulations(spec)
        where other != spec
        orderby Math.Abs(other.Unshaped.Rate.Value - spec.Unshaped.Rate.Value)
        select WithoutRedundantRate(other);

    private static IEnumerable<ModeSpec> OtherRates(ModeSpec spec)
    {
        if (spec.Shaper is null)
        {
            return [spec.Unshaped];
        }

        // Quarter bits below the full rate, which shapes nothing.
        return from quarters in Enumerable.Range(1, ModeRules.HighestRate(spec).CeilingOf(4) - 1)
            let rate = new Fraction(quarters, 4)
            orderby Math.Abs(rate.Value - spec.Rate.Value)
            select spec with
            {
                ShapedRate = rate,
            };
    }

    private static IEnumerable<ModeSpec> OtherBlocks(ModeSpec spec)
    {
        if (spec.Shaper is not null)
        {
            yield return spec with
            {
                Mantissa = spec.Mantissa == 0 ? SuggestedMantissa : 0,
            };
            yield return spec with
            {
                GivenBlockLength = 0,
            };
            yield return spec with
            {
                Composition = null,
            };
            yield return spec with
            {
                Shaper = ShaperKind.Ess,
                Composition = null,
                Weights = null,
            };
        }
        else if (spec.ShapedRate is not null)
        {
            yield return spec with
            {
                Shaper = ShaperKind.Ess,
            };
        }
    }

    private static IEnumerable<ModeSpec> OtherShapedBits(ModeSpec spec) =>
        from bits in Enumerable.Range(1, Math.Max(0, spec.BitsPerDimension - 1)).Reverse()
        where bits != spec.ShapedBits && spec.Shaper is not null && spec.Format.Keys.Contains(ShapingKeys.ShapedBits)
        select spec with
        {
            GivenShapedBits = bits,
        };

    private static IEnumerable<ModeSpec> OtherLayouts(ModeSpec spec) =>
        from layout in spec.Format.Layouts
        where layout != spec.Layout
        select spec with
        {
            Layout = layout,
        };

    // A uniform mode's stated rate may now be its own.
    private static ModeSpec WithoutRedundantRate(ModeSpec spec) =>
        spec.Shaper is null && spec.Rate == spec.Unshaped.Rate ? spec with { ShapedRate = null } : spec;
}
