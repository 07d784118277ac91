using Radio.Pas;
using Radio.Phy.Decoding;
using Radio.Phy.Formats;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>
/// Everything between PSDU bytes and the points on the data subcarriers, for every mode. Points run symbol by symbol,
/// each in ascending frequency. It keeps scratch memory, so use one a thread.
/// </summary>
internal sealed class DataFieldCodec
{
    private const int RememberedUniformModes = 32;
    private const int RememberedShapedModes = 8;

    private readonly RecentCodecs<IFieldCodec> uniformFields;
    private readonly RecentCodecs<IFieldCodec> shapedFields;
    private readonly RecentCodecs<CompatibleCodec> wrappers;
    private readonly Scratch<byte> sentCarrier = new();
    private readonly Scratch<byte> received = new();
    private readonly Scratch<byte> unwrapped = new();
    private readonly Scratch<byte> decisions = new();
    private (IFieldCodec? Codec, FieldHeader Header) last;

    /// <param name="exact">
    /// Exact LLRs and sum-product decoding, for simulations, in place of the radio's faster ones.
    /// </param>
    public DataFieldCodec(bool exact = false)
    {
        var work = new Workspace(exact);
        uniformFields = new(RememberedUniformModes, mode => mode.Format.CreateCodec(mode, work));
        shapedFields = new(RememberedShapedModes, mode => mode.Format.CreateCodec(mode, work));
        wrappers = new(RememberedShapedModes, mode => new(mode, work));
    }

    /// <summary>What the signal fields must say to send <paramref name="psduLength"/> bytes.</summary>
    /// <exception cref="BadInputException">They do not fit in a frame.</exception>
    public static FieldHeader Plan(Mode mode, int psduLength, int scramblerState) =>
        TryPlan(mode, psduLength, scramblerState)
        ?? throw new BadInputException(
            $"A frame in mode '{mode}' holds 1 to {MaxPsduLength(mode)} bytes with its FCS, not {psduLength}."
        );

    /// <summary>The longest PSDU that the mode can send.</summary>
    public static int MaxPsduLength(Mode mode) =>
        Enumerable.Range(1, Mode.MaxPsduLength).LastOrDefault(length => TryPlan(mode, length, 1) is not null);

    /// <summary>
    /// The scale of a long frame. That of a short shaped frame differs a little, through its last block.
    /// </summary>
    public static float PointScale(Mode signalledMode) =>
        signalledMode.IsShaped
            ? (float)Math.Sqrt(0.5 / Alphabet.MeanEnergy(signalledMode.Scheme.AmplitudePmf()))
            : Mapper.UniformScale(signalledMode.BitsPerSubcarrier);

    public PointGrid Grid(in FieldHeader header) => FieldFor(header.Mode).Grid(header);

    public void Encode(Mode mode, ReadOnlySpan<byte> psdu, int scramblerState, Span<Iq> points)
    {
        FieldHeader header = Plan(mode, psdu.Length, scramblerState);
        FieldFor(header.Mode)
            .Encode(header, OnAirPsdu(mode, psdu, header), points[..(header.Symbols * mode.DataSubcarriers)]);
    }

    /// <summary>
    /// The PSDU that an ordinary receiver sees: a compatible frame's carrier, or else <paramref name="psdu"/> itself.
    /// </summary>
    public ReadOnlySpan<byte> OnAirPsdu(Mode mode, ReadOnlySpan<byte> psdu, scoped in FieldHeader header)
    {
        if (!mode.IsCompatible)
        {
            return psdu;
        }

        Span<byte> carrier = sentCarrier.Take(header.Length);
        wrappers.For(mode).Wrap(psdu, header, carrier);
        return carrier;
    }

    /// <param name="header">What the signal fields said.</param>
    /// <param name="equalised">The points, on the scale that they were sent at.</param>
    /// <param name="snr">For each data subcarrier, 1 over the complex noise variance of its points.</param>
    public DecodedField Decode(
        scoped in FieldHeader header,
        scoped ReadOnlySpan<Iq> equalised,
        scoped ReadOnlySpan<float> snr
    )
    {
        Mode mode = header.Mode;
        equalised = equalised[..(header.Symbols * mode.DataSubcarriers)];
        snr = snr[..mode.DataSubcarriers];
        Span<byte> psdu = received.Take(header.Length);
        IFieldCodec codec = FieldFor(mode);
        last = (codec, header);
        codec.Decode(header, equalised, snr, psdu, decisions);
        bool good = !header.Aggregate && Fcs.IsValid(psdu);
        if (codec is not ConvolutionalField field || FindWrapped(header, psdu) is not CompatibleHeader inner)
        {
            return new(good ? codec.Reveal(header) : mode, psdu, psdu, good);
        }

        // The header is unshaped and short, so it often survives a pass without priors that the shaped stretch does
        // not.
        if (!good)
        {
            var symbols = new ReceivedSymbols(equalised, snr, field.Grid(header).Unit);
            field.Decode(header, symbols, wrappers.For(inner.Mode).Priors(header.Symbols), psdu, decisions);
        }

        return Unwrap(psdu, inner);
    }

    /// <summary>The points that the decisions of the last <see cref="Decode"/> imply, right or wrong.</summary>
    public void Remodulate(Span<Iq> points)
    {
        IFieldCodec codec = last.Codec ?? throw new InvalidOperationException("Nothing has been decoded.");
        codec.Remodulate(
            last.Header,
            decisions.Items,
            points[..(last.Header.Symbols * last.Header.Mode.DataSubcarriers)]
        );
    }

    /// <summary>
    /// Recovers what a compatible frame carries from its PSDU alone, which may lack its FCS or have bytes after it.
    /// False if it is no compatible frame, or is cut short.
    /// </summary>
    public bool TryDeshape(ReadOnlySpan<byte> carrier, out DecodedField field)
    {
        field = default;
        if (
            CompatibleHeader.Read(carrier) is not CompatibleHeader inner
            || TryPlan(inner.Mode, inner.Length, inner.ScramblerState) is not FieldHeader header
            || carrier.Length < header.Length - Fcs.Length
        )
        {
            return false;
        }

        field = Unwrap(carrier, inner);
        return true;
    }

    private static FieldHeader? TryPlan(Mode mode, int psduLength, int scramblerState)
    {
        if (psduLength is < 1 or > Mode.MaxPsduLength)
        {
            return null;
        }

        int length = psduLength;
        if (mode.IsCompatible)
        {
            CompatibleLayout layout = CompatibleLayout.Of(mode);
            length = layout.CarrierLength(layout.Symbols(mode, psduLength));
        }

        FieldHeader header = mode.Format.Plan(mode.Carrier, length, scramblerState);
        return length <= Mode.MaxPsduLength && FrameGeometry.Of(header).FitsLegacySignal ? header : null;
    }

    // A descriptor counts only if it describes this very frame: with another scrambler state, nothing came out shaped.
    private CompatibleHeader? FindWrapped(in FieldHeader header, ReadOnlySpan<byte> psdu)
    {
        if (header.Aggregate || CompatibleHeader.Read(psdu) is not CompatibleHeader inner)
        {
            return null;
        }

        FieldHeader asSent = header with { ScramblerState = ConvolutionalField.ScramblerState(decisions.Items) };
        return TryPlan(inner.Mode, inner.Length, inner.ScramblerState) == asSent ? inner : null;
    }

    private DecodedField Unwrap(ReadOnlySpan<byte> carrier, CompatibleHeader inner)
    {
        Span<byte> psdu = unwrapped.Take(inner.Length);
        wrappers.For(inner.Mode).Unwrap(carrier, inner, psdu);
        return new(inner.Mode, psdu, carrier, Fcs.IsValid(psdu));
    }

    private IFieldCodec FieldFor(Mode mode) => (mode.IsShaped ? shapedFields : uniformFields).For(mode);
}
