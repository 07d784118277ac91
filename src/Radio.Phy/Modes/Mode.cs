using System.Collections.Concurrent;
using Radio.Coding;
using Radio.Pas;

namespace Radio.Phy;

/// <summary>
/// A waveform, named by a string of the form BASE[,key=value...]: <c>legacy-54</c>, <c>ht20-mcs3,code=ldpc</c>,
/// <c>legacy-54,shaper=ess,rate=2</c> or <c>pas,qam=256,rate=3</c>. Immutable.
/// </summary>
public sealed class Mode : IEquatable<Mode>
{
    /// <summary>The longest PSDU that can be sent, in bytes, its FCS included.</summary>
    public const int MaxPsduLength = 4095;

    // Signal fields can name millions of modes, so the set is emptied when it reaches this.
    private const int MaxRemembered = 1024;

    private static readonly Mode[] StandardModes =
    [
        .. from layout in Enum.GetValues<Layout>()
        from options in Enumerable.Range(0, 4)
        from mcs in Enumerable.Range(0, ModeSpec.Rates)
        select new Mode(
            ModeSpec.Standard(layout, mcs) with
            {
                Ldpc = (options & 1) != 0,
                ShortGuard = (options & 2) != 0,
            }
        ),
    ];

    private static readonly ConcurrentDictionary<ModeSpec, Mode?> Remembered = new();

    private readonly string text;
    private readonly int hash;

    private Mode(ModeSpec spec)
    {
        Spec = spec;
        text = spec.ToString();
        hash = text.GetHashCode(StringComparison.Ordinal);
        Mcs = spec.Format == FrameFormat.Pas ? -1 : spec.Mcs;
        Scheme = new(
            spec.Subcarriers,
            spec.BitsPerDimension,
            spec.CodeRate,
            spec.CodeLength,
            spec.Rate,
            spec.BlockShaper
        );
    }

    /// <summary>The nominal sample rate in hertz: 40e6 for the HT40 layout, otherwise 20e6.</summary>
    public double Bandwidth => Layout == Layout.Ht40 ? 40e6 : 20e6;

    internal ModeSpec Spec { get; }

    internal CodingScheme Scheme { get; }

    internal FrameFormat Format => Spec.Format;

    internal Layout Layout => Spec.Layout;

    internal int DataSubcarriers => Scheme.Subcarriers;

    internal int BitsPerSubcarrier => Spec.BitsPerSubcarrier;

    internal CodeRate CodeRate => Spec.CodeRate;

    internal bool Ldpc => Spec.Ldpc;

    internal bool ShortGuard => Spec.ShortGuard;

    internal bool IsShaped => Scheme.Shaper is not null;

    /// <summary>A standard frame whose PSDU is chosen so that its amplitudes come out shaped.</summary>
    internal bool IsCompatible => IsShaped && Format != FrameFormat.Pas;

    /// <summary>0 to 7, for legacy frames 6 to 54 Mbit/s; -1 for pas frames.</summary>
    internal int Mcs { get; }

    internal int LegacyMbps => Spec.LegacyMbps;

    /// <summary>The standard mode that carries a compatible shaped frame; for any other mode, itself.</summary>
    internal Mode Carrier => IsCompatible ? Ht(Layout, Mcs, false, ShortGuard) : this;

    /// <summary>Reads a mode string, in any letter case.</summary>
    /// <exception cref="BadInputException">The text is no mode, or the mode cannot exist. The message names the nearest that do.</exception>
    public static Mode Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        ModeSpec spec = ModeText.Read(text);
        return TryCreate(spec)
            ?? throw new BadInputException(
                $"Mode '{text}' cannot exist. {ModeRules.Objection(spec)} Nearest: '{string.Join("', '", NearestModes.To(spec))}'."
            );
    }

    /// <summary>The shortest string that parses to this mode.</summary>
    public override string ToString() => text;

    /// <summary>Whether both name the same waveform.</summary>
    public bool Equals(Mode? other) => ReferenceEquals(this, other) || text == other?.text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Mode);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    internal static Mode Legacy(int rateIndex) => Ht(Layout.Legacy, rateIndex, false, false);

    internal static Mode Ht(Layout layout, int mcs, bool ldpc, bool shortGuard)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)mcs, (uint)ModeSpec.Rates);
        return StandardModes[(4 * (int)layout + (ldpc ? 1 : 0) + (shortGuard ? 2 : 0)) * ModeSpec.Rates + mcs];
    }

    /// <summary>Null if there is no such mode.</summary>
    internal static Mode? TryCreate(in ModeSpec spec)
    {
        if (Remembered.TryGetValue(spec, out Mode? mode))
        {
            return mode;
        }

        if (Remembered.Count >= MaxRemembered)
        {
            Remembered.Clear();
        }

        return Remembered[spec] =
            ModeRules.Objection(spec) is not null ? null
            : spec is { Format: not FrameFormat.Pas, Shaper: null }
                ? Ht(spec.Layout, spec.Mcs, spec.Ldpc, spec.ShortGuard)
            : new(spec);
    }
}
