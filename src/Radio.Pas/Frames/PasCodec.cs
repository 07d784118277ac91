using Radio.Coding;

namespace Radio.Pas;

/// <summary>
/// Probabilistic amplitude shaping over one frame, or its uniform counterpart: data bits in, points of unit mean power
/// out. The radio and the simulator both run these. Frames are measured in real dimensions; points always fill whole
/// OFDM symbols. Data buffers are packed and need <see cref="Scratch{T}.Slack"/>.
/// </summary>
internal abstract class PasCodec(CodingScheme scheme, Workspace work)
{
    /// <summary>Every frame carries at least Rt bits a dimension less these, the convolutional code's tail.</summary>
    public const int OverheadBits = ConvolutionalCode.Memory;

    protected CodingScheme Scheme { get; } = scheme;

    protected Workspace Work { get; } = work;

    /// <summary>Null for uniform signalling.</summary>
    protected BlockShaper? Shaper { get; } = scheme.Shaper is null ? null : new(scheme, work);

    public static PasCodec Create(CodingScheme scheme, Workspace work) =>
        scheme.CodeLength == 0 ? new ConvolutionalPasCodec(scheme, work) : new LdpcPasCodec(scheme, work);

    /// <summary>
    /// The symbols that hold <paramref name="dataBits"/>. It depends on the rate alone, so equal rates take equal
    /// airtime.
    /// </summary>
    public static long SymbolsFor(CodingScheme scheme, int dataBits)
    {
        long perSymbol = (long)scheme.Rate.Numerator * scheme.SymbolDimensions;
        return ((long)(dataBits + OverheadBits) * scheme.Rate.Denominator + perSymbol - 1) / perSymbol;
    }

    public abstract int DataBits(int dimensions);

    /// <summary>Points are odd integers times this.</summary>
    public float Scale(int dimensions)
    {
        if (Shaper is null)
        {
            return Mapper.UniformScale(Scheme.BitsPerSubcarrier);
        }

        BlockPlan plan = Blocks(dimensions);
        double energy =
            Shaper.Energy(plan) + (dimensions - plan.Amplitudes) * GrayLabels.UniformEnergy(Scheme.BitsPerDimension);
        return (float)Math.Sqrt(dimensions / (2 * energy));
    }

    public abstract void Encode(ReadOnlySpan<byte> data, int dimensions, Span<Iq> points);

    /// <summary>
    /// Fills <paramref name="data"/>, and leaves the channel decoder's output in <paramref name="decisions"/>.
    /// A block that is decided outside the shaper's codebook gives zeros, and so a failed frame.
    /// </summary>
    public abstract void Decode(
        ReadOnlySpan<Iq> points,
        ReadOnlySpan<float> snr,
        int dimensions,
        Span<byte> data,
        Scratch<byte> decisions
    );

    /// <summary>The points that the decisions of a <see cref="Decode"/> stand for.</summary>
    public abstract void Remodulate(ReadOnlySpan<byte> decisions, int dimensions, Span<Iq> points);

    protected abstract BlockPlan Blocks(int dimensions);
}
