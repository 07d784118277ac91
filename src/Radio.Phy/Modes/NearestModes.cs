using Radio.Coding;
using Radio.Pas;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>The modes that exist and need the fewest changes to one that does not.</summary>
internal static class NearestModes
{
    private const int Offered = 3;
    private const int MostChanges = 3;

    // Each setting that may change, the likeliest mistake first; each lists its other values, the closest first.
    private static readonly Func<ModeSpec, IEnumerable<ModeSpec>>[] Changes =
    [
        OtherCodes,
        OtherCodeRates,
        OtherModulations,
        OtherRates,
        OtherBlocks,
        OtherLayouts,
    ];

    public static IEnumerable<ModeSpec> To(ModeSpec spec)
    {
        for (int changes = 1; changes <= MostChanges; changes++)
        {
            ModeSpec[] found =
            [
                .. Enumerable
                    .Range(0, Changes.Length)
                    .SelectMany(first =>
                        Changed(spec, first, changes).Where(other => ModeRules.Objection(other) is null).Take(1)
                    )
                    .Take(Offered)
                    .DistinctBy(other => other.ToString()),
            ];
            if (found.Length > 0)
            {
                return found;
            }
        }

        return [spec.Format == FrameFormat.Pas ? ModeSpec.DefaultPas : spec.Unshaped];
    }

    private static IEnumerable<ModeSpec> Changed(ModeSpec spec, int first, int changes) =>
        changes == 1
            ? Changes[first](spec)
            : Changes[first]
                (spec)
                .SelectMany(other =>
                    Enumerable
                        .Range(first + 1, Changes.Length - first - 1)
                        .SelectMany(next => Changed(other, next, changes - 1))
                );

    private static IEnumerable<ModeSpec> OtherCodes(ModeSpec spec) =>
        spec switch
        {
            { Format: FrameFormat.Pas, Ldpc: false } =>
            [
                spec with
                {
                    Ldpc = true,
                    CodeLength = Math.Max(spec.CodeLength, ModeSpec.DefaultCodeLength),
                },
            ],
            { Format: FrameFormat.Ht, Ldpc: true } => [spec with { Ldpc = false }],
            _ => [],
        };

    private static IEnumerable<ModeSpec> OtherCodeRates(ModeSpec spec) =>
        Enum.GetValues<CodeRate>()
            .Where(rate => spec.Format == FrameFormat.Pas && rate != spec.CodeRate)
            .OrderBy(rate => Math.Abs(rate - spec.CodeRate))
            .Select(rate => Settled(spec with { CodeRate = rate }));

    private static IEnumerable<ModeSpec> OtherModulations(ModeSpec spec)
    {
        IEnumerable<ModeSpec> others =
            spec.Format == FrameFormat.Pas
                ? Enumerable.Range(2, 3).Select(half => spec with { BitsPerSubcarrier = 2 * half })
                : Enumerable
                    .Range(0, ModeSpec.Rates)
                    .Select(mcs => ModeSpec.Standard(spec.Layout, mcs))
                    .Select(other =>
                        spec with
                        {
                            BitsPerSubcarrier = other.BitsPerSubcarrier,
                            CodeRate = other.CodeRate,
                        }
                    );
        return others
            .Where(other => other != spec)
            .OrderBy(other => Math.Abs(other.Unshaped.Rate.Value - spec.Unshaped.Rate.Value))
            .Select(Settled);
    }

    // Quarter bits first. The full rate is left out, since it shapes nothing.
    private static IEnumerable<ModeSpec> OtherRates(ModeSpec spec) =>
        spec.Shaper is null
            ? [spec.Unshaped]
            : Enumerable
                .Range(1, 15)
                .Select(quarters => new Fraction(quarters, 4))
                .Where(rate => rate.Value < ModeRules.HighestRate(spec).Value)
                .OrderBy(rate => Math.Abs(rate.Value - spec.Rate.Value))
                .Select(rate => spec with { ShapedRate = rate });

    private static IEnumerable<ModeSpec> OtherBlocks(ModeSpec spec) =>
        spec.Shaper is null
            ? spec.ShapedRate is null
                ? []
                : [spec with { Shaper = ShaperKind.Ess }]
            :
            [
                spec with
                {
                    Mantissa = spec.Mantissa == 0 ? 16 : 0,
                },
                spec with
                {
                    GivenBlockLength = 0,
                },
                spec with
                {
                    Composition = null,
                },
                spec with
                {
                    Shaper = ShaperKind.Ess,
                    Composition = null,
                },
            ];

    private static IEnumerable<ModeSpec> OtherLayouts(ModeSpec spec) =>
        Enum.GetValues<Layout>()
            .Where(layout =>
                layout != spec.Layout
                && (spec.Format == FrameFormat.Pas || (spec.Format == FrameFormat.Ht && layout != Layout.Legacy))
            )
            .Select(layout => spec with { Layout = layout });

    // A uniform mode's stated rate may now be its own.
    private static ModeSpec Settled(ModeSpec spec) =>
        spec.Shaper is null && spec.Rate == spec.Unshaped.Rate ? spec with { ShapedRate = null } : spec;
}
