using Radio.Coding;
using Radio.Pas;
using Radio.Pas.Design;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Shaping;

namespace Radio.Host.Design;

/// <summary>Turns design curves into modes that exist.</summary>
internal static class ModeAdvice
{
    /// <summary>Rates are tried in steps of 0.05 bit.</summary>
    public const int RateSteps = 20;

    /// <summary>Enough for any rate typed with two decimals, and 2.667 still reads as 8/3.</summary>
    public const int LargestDenominator = 100;

    /// <summary>
    /// Of the pas modes at the curve's rate, the one whose code rate has the smallest gap. If the rate is too high for
    /// any, the fastest mode, without a split.
    /// </summary>
    public static (Mode Mode, Split? Split) Nearest(GapCurve curve)
    {
        var rate = Fraction.Nearest(curve.Rate, LargestDenominator);
        var choices = new List<(Mode Mode, Split Split)>();
        foreach (CodeRate codeRate in Enum.GetValues<CodeRate>())
        {
            ModeSpec uniform = Uniform(curve.LabelBits, codeRate);
            ModeSpec spec = uniform.Rate == rate ? uniform : uniform.ShapedBy(ShaperKind.Ess, rate);
            if ((Mode.TryCreate(spec) ?? Mode.TryCreate(WithLdpc(spec))) is Mode mode)
            {
                choices.Add(
                    (
                        mode,
                        curve.At(
                            Math.Min(
                                curve.LabelBits,
                                curve.EntropyFor((double)codeRate.Numerator() / codeRate.Denominator())
                            )
                        )
                    )
                );
            }
        }

        return choices.Count > 0
            ? choices.MinBy(choice => choice.Split.GapDb)
            : (Mode.TryCreate(Uniform(curve.LabelBits, CodeRate.FiveSixths))!, null);
    }

    /// <summary>
    /// The fastest mode, shaped over one codeword or uniform, that <see cref="LdpcForecast"/> expects to work; null if
    /// none is.
    /// </summary>
    public static Mode? Fastest(IEnumerable<int> asks, DesignChannel channel, double snrDb) =>
        (
            from ask in asks
            from codeRate in Enum.GetValues<CodeRate>()
            select Fastest(WithLdpc(Uniform(int.Log2(ask), codeRate)), channel, snrDb)
        )
            .OfType<Mode>()
            .OrderByDescending(mode => mode.Spec.Rate.Value)
            .ThenBy(mode => LdpcForecast.SnrDb(mode, channel))
            .FirstOrDefault();

    private static Mode? Fastest(ModeSpec uniform, DesignChannel channel, double snrDb)
    {
        Mode? Working(ModeSpec spec) =>
            Mode.TryCreate(spec) is Mode mode && LdpcForecast.Margin(mode, channel, snrDb) >= 0 ? mode : null;
        if (Working(uniform) is Mode unshaped)
        {
            return unshaped;
        }

        // Bisects between gamma, where the amplitudes carry nothing, and the uniform rate.
        Mode? fastest = null;
        (int low, int high) = ((int)(uniform.Gamma.Value * RateSteps), uniform.Rate.CeilingOf(RateSteps));
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            Mode? mode = Working(
                uniform.ShapedBy(ShaperKind.Ess, new(middle, RateSteps)) with
                {
                    GivenBlockLength = uniform.CodeLength / uniform.BitsPerDimension,
                }
            );
            (fastest, low, high) = mode is null ? (fastest, low, middle) : (mode, middle, high);
        }

        return fastest;
    }

    private static ModeSpec Uniform(int labelBits, CodeRate codeRate) => PasFormat.Uniform(2 * labelBits, codeRate);

    private static ModeSpec WithLdpc(ModeSpec spec) => spec with { Ldpc = true, CodeLength = LdpcForecast.CodeLength };
}
