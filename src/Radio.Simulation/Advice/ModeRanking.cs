using Radio.Channels;
using Radio.Coding;
using Radio.Pas;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Shaping;

namespace Radio.Simulation.Advice;

/// <summary>A mode, and the mean SNR that it is expected to need.</summary>
internal sealed record RankedMode(Mode Mode, double SnrDb);

/// <summary>Finds the constellation, code rate and shaped bits that suit a channel.</summary>
/// <param name="Like">A pas mode whose layout and code are kept.</param>
/// <param name="Draws">The channel.</param>
/// <param name="Payload">Bytes in a frame.</param>
/// <param name="ErrorRate">The frame error rate at which modes are compared.</param>
internal sealed record ModeRanking(ModeSpec Like, ChannelDraws Draws, int Payload, double ErrorRate)
{
    public const double DefaultErrorRate = 0.01;
    public const double LeastErrorRate = 0.001;

    // A forecast rests on about this many draws that lose their frame.
    private const int LosingDraws = 100;

    // Blocks of this length lose about 0.1 dB less than those of one 20 MHz symbol, and their tables still fit a mode.
    private const int LongBlock = 216;

    // A fourth shaped bit saves under 0.05 dB more, for four times the table.
    private const int MostShapedBits = 3;

    // Modes that differ by less are a tie, which the smaller constellation wins: it asks less of the hardware.
    private const double TieDb = 0.02;

    /// <summary>The one m to consider; null for all.</summary>
    public int? BitsPerDimension { get; init; }

    /// <summary>On draws as <c>radio simulate</c> makes them.</summary>
    public static ModeRanking For(in ModeSpec like, FadingModel? fading, int payload, double errorRate) =>
        new(
            like,
            new(fading, like.Layout.Tones, (int)(LosingDraws / Math.Min(errorRate, DefaultErrorRate))),
            payload,
            errorRate
        );

    /// <summary>The uniform modes that carry at least this rate, and whose frames hold the payload.</summary>
    public IEnumerable<Mode> Uniform(Fraction rate) =>
        Usable(Constellations().Where(spec => DataRate(spec) >= rate.Value));

    /// <summary>The ESS modes of this rate.</summary>
    public IEnumerable<Mode> Shaped(Fraction rate) =>
        Usable(
            from spec in Constellations()
            from shaped in Enumerable.Range(1, Math.Clamp(spec.BitsPerDimension - 1, 0, MostShapedBits))
            where spec.Rate.Value > rate.Value
            select spec.ShapedBy(ShaperKind.Ess, rate) with
            {
                GivenShapedBits = shaped,
            }
        );

    public RankedMode Rank(Mode mode) => new(mode, new FrameForecast(mode, Payload).SnrDbFor(Draws, ErrorRate));

    /// <summary>Null if there are none, or none that works on this channel.</summary>
    /// <param name="modes">The candidates.</param>
    /// <param name="best">One to beat.</param>
    public RankedMode? Best(IEnumerable<Mode> modes, RankedMode? best = null)
    {
        foreach (Mode mode in modes)
        {
            // Most are ruled out by their error rate at one SNR.
            var forecast = new FrameForecast(mode, Payload);
            if (forecast.ErrorRate(Draws, best?.SnrDb - TieDb ?? FrameForecast.HighestSnrDb) < ErrorRate)
            {
                best = new(mode, forecast.SnrDbFor(Draws, ErrorRate));
            }
        }

        return best;
    }

    /// <summary>The best of <see cref="Shaped"/>, with longer blocks if they pay.</summary>
    public RankedMode? BestShaped(Fraction rate) =>
        Best(Shaped(rate)) is RankedMode best ? Best([Lengthened(best.Mode)], best) : null;

    public static Mode Lengthened(Mode shaped) =>
        Mode.TryCreate(shaped.Spec with { GivenBlockLength = Math.Max(LongBlock, shaped.Spec.BlockLength) }) ?? shaped;

    /// <summary>Bits a real dimension, counting the one that BPSK leaves empty.</summary>
    public static double DataRate(ModeSpec spec) => spec.Rate.Value / (spec.BitsPerSubcarrier == 1 ? 2 : 1);

    private IEnumerable<ModeSpec> Constellations() =>
        from spec in PasFormat.Instance.Modulations(Like.Unshaped)
        from codeRate in Enum.GetValues<CodeRate>()
        where BitsPerDimension is null || spec.BitsPerDimension == BitsPerDimension
        select spec with
        {
            CodeRate = codeRate,
        };

    private IEnumerable<Mode> Usable(IEnumerable<ModeSpec> specs) =>
        specs
            .Select(spec => Mode.TryCreate(spec))
            .OfType<Mode>()
            .Where(mode => FrameGeometry.Of(mode.Format.Plan(mode, Payload, 1)).FitsLegacySignal);
}
