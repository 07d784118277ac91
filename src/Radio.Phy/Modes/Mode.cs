using System.Collections.Concurrent;
using Radio.Coding;
using Radio.Pas;
using Radio.Pas.Loading;
using Radio.Phy.Formats;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>
/// A waveform, named by a string of the form BASE[,key=value...]: <c>legacy-54</c>, <c>ht20-mcs3,code=ldpc</c>,
/// <c>legacy-54,shaper=ess,rate=2</c> or <c>pas,qam=256,rate=3</c>. Immutable.
/// </summary>
public sealed class Mode : IEquatable<Mode>
{
    /// <summary>The longest PSDU in bytes, its FCS included. Only VHT and HE modes send longer ones, up to 11454.</summary>
    public const int MaxPsduLength = 4095;

    internal const int MaxVhtPsduLength = 11454;

    // Signal fields can name millions of modes, so the set is emptied when it reaches this.
    private const int MaxRemembered = 1024;

    private static readonly ConcurrentDictionary<ModeSpec, Mode?> Remembered = new();

    private readonly string text;
    private readonly int hash;
    private readonly Lazy<bool> shaperHoldsItsBits;
    private Mode? carrier;

    private Mode(ModeSpec spec)
    {
        Spec = spec;
        text = spec.ToString();
        hash = text.GetHashCode(StringComparison.Ordinal);
        IsCompatible = spec.IsCompatible;
        Scheme = spec.Scheme;
        shaperHoldsItsBits = new(() => ModeRules.Shortfall(Spec) is null);
    }

    /// <summary>The nominal sample rate in hertz: 20e6, 40e6 or 80e6.</summary>
    public double Bandwidth => Layout.Tones.Bandwidth;

    /// <summary>
    /// Data bits a second during the data field, at <see cref="Bandwidth"/> samples a second: 54e6 for
    /// <c>legacy-54</c>.
    /// </summary>
    public double DataRate
    {
        get
        {
            int dimensions = BitsPerSubcarrier == 1 ? DataSubcarriers : 2 * DataSubcarriers;
            int symbolLength = Layout.Tones.FftSize + Guard * Layout.Tones.WidthFactor;
            if (Spec.Load is not null)
            {
                return Bandwidth * LoadSize.DataBitsOfSymbol(Load.Groups, CodeRate) / symbolLength;
            }

            return Bandwidth * dimensions * Spec.Rate.Numerator / (Spec.Rate.Denominator * symbolLength);
        }
    }

    /// <summary>The constellation: BPSK, QPSK, or 16-QAM to 4096-QAM; "loaded" if each subcarrier has its own.</summary>
    public string Modulation => Spec.Modulation;

    /// <summary>The rate of the channel code.</summary>
    public CodeRate CodeRate => Spec.CodeRate;

    internal ModeSpec Spec { get; }

    internal CodingScheme Scheme { get; }

    /// <summary>Of an adaptive frame whose map is known. Asking may build the trellises.</summary>
    internal Load Load => field ??= LoadSpec.LoadOf(Spec);

    internal FrameFormat Format => Spec.Format;

    internal Layout Layout => Spec.Layout;

    internal int DataSubcarriers => Scheme.Subcarriers;

    internal int BitsPerSubcarrier => Spec.BitsPerSubcarrier;

    internal int CodedBitsPerSymbol => DataSubcarriers * BitsPerSubcarrier;

    internal bool Ldpc => Spec.Ldpc;

    /// <inheritdoc cref="ModeSpec.Guard"/>
    internal int Guard => Spec.Guard;

    internal bool ShortGuard => Spec.ShortGuard;

    /// <summary>It has the one shaper of its <see cref="Scheme"/>, which an adaptive frame never has.</summary>
    internal bool IsShaped => Scheme.Shaper is not null;

    /// <summary>By that shaper, or by those of an adaptive frame's subcarriers.</summary>
    internal bool SendsShapedAmplitudes => IsShaped || Spec.Load is { IsShaped: true };

    /// <inheritdoc cref="ModeSpec.IsCompatible"/>
    internal bool IsCompatible { get; }

    /// <summary>The standard mode that carries a compatible shaped frame; for any other mode, itself.</summary>
    internal Mode Carrier => carrier ??= IsCompatible ? Of(Spec.Unshaped) : this;

    /// <summary>False only for a mode from <see cref="TryCreateUnbuilt"/>. Asking may build the shaper.</summary>
    internal bool ShaperHoldsItsBits => shaperHoldsItsBits.Value;

    /// <summary>Reads a mode string, in any letter case.</summary>
    /// <exception cref="BadInputException">
    /// The text is no mode, or the mode cannot exist. The message names the nearest that do.
    /// </exception>
    public static Mode Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        ModeSpec spec = ModeText.Read(text);
        if (TryCreate(spec) is Mode mode)
        {
            return mode;
        }

        string nearest = string.Join("', '", NearestModes.To(spec));
        throw new BadInputException($"Mode '{text}' cannot exist. {ModeRules.Objection(spec)} Nearest: '{nearest}'.");
    }

    /// <summary>
    /// The whole frame's duration for a PSDU of so many bytes, FCS included, at <see cref="Bandwidth"/> samples a
    /// second.
    /// </summary>
    /// <exception cref="BadInputException">The PSDU does not fit the mode.</exception>
    public TimeSpan Airtime(int psduLength) =>
        TimeSpan.FromTicks(Transmitter.SampleCount(this, psduLength) * TimeSpan.TicksPerSecond / (long)Bandwidth);

    /// <summary>The shortest string that parses to this mode.</summary>
    public override string ToString() => text;

    /// <summary>Whether both name the same waveform.</summary>
    public bool Equals(Mode? other) => ReferenceEquals(this, other) || text == other?.text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Mode);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <summary>A mode that is known to exist.</summary>
    internal static Mode Of(in ModeSpec spec) =>
        TryCreate(spec) ?? throw new ArgumentException(ModeRules.Objection(spec), nameof(spec));

    /// <summary>Null if there is no such mode.</summary>
    internal static Mode? TryCreate(in ModeSpec spec) =>
        TryCreateUnbuilt(spec) is { ShaperHoldsItsBits: true } mode ? mode : null;

    /// <summary>
    /// For the search thread, which builds nothing: <see cref="ShaperHoldsItsBits"/> is left to the decoder.
    /// </summary>
    internal static Mode? TryCreateUnbuilt(in ModeSpec spec)
    {
        // Nearly every adaptive frame has a mode of its own.
        if (spec.Load is not null)
        {
            return ModeRules.QuickObjection(spec) is null ? new(spec) : null;
        }

        if (Remembered.TryGetValue(spec, out Mode? mode))
        {
            return mode;
        }

        // This refusal is not remembered, since the shaper may be registered later.
        if (spec.Shaper is ShaperKind kind && ShaperRegistry.Find(kind) is null)
        {
            return null;
        }

        if (Remembered.Count >= MaxRemembered)
        {
            Remembered.Clear();
        }

        return Remembered[spec] = ModeRules.QuickObjection(spec) is null ? new(spec) : null;
    }
}
