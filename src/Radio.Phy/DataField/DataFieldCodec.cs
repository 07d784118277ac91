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
    private readonly Scratch<byte> sentAggregate = new();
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

    /// <summary>The same for an A-MPDU from <see cref="Aggregate.Join"/>.</summary>
    /// <exception cref="BadInputException">It does not fit in a frame.</exception>
    public static FieldHeader PlanAggregate(Mode mode, int length, int scramblerState)
    {
        bool Fits(int bytes) =>
            bytes <= mode.Format.MaxAggregateLength
            && FrameGeometry.Of(mode.Format.Plan(mode, bytes, 1)).FitsLegacySignal;
        if (!Fits(length))
        {
            int most = Enumerable.Range(1, mode.Format.MaxAggregateLength).LastOrDefault(Fits);
            throw new BadInputException(
                $"An A-MPDU in mode '{mode}' holds {most} bytes with its delimiters, not {length}."
            );
        }

        return mode.Format.Plan(mode, length, scramblerState) with
        {
            Aggregate = true,
            Joined = true,
        };
    }

    /// <summary>The longest PSDU that the mode can send.</summary>
    public static int MaxPsduLength(Mode mode) =>
        Enumerable.Range(1, mode.Format.MaxPsduLength).LastOrDefault(length => TryPlan(mode, length, 1) is not null);

    /// <summary>
    /// The scale of a long frame. That of a short shaped frame differs a little, through its last block.
    /// </summary>
    public static float PointScale(Mode signalledMode) =>
        signalledMode.IsShaped
            ? (float)Math.Sqrt(0.5 / Alphabet.MeanEnergy(signalledMode.Scheme.AmplitudePmf()))
            : Mapper.UniformScale(signalledMode.BitsPerSubcarrier);

    public PointGrid Grid(in FieldHeader header) => FieldFor(header.Mode).Grid(header);

    public void Encode(Mode mode, ReadOnlySpan<byte> psdu, int scramblerState, Span<Iq> points) =>
        Encode(mode, Plan(mode, psdu.Length, scramblerState), psdu, points);

    public void Encode(Mode mode, in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points)
    {
        ReadOnlySpan<byte> onAir = OnAirPsdu(mode, psdu, header);
        onAir = mode.Format.AlwaysAggregates ? FilledAggregate(onAir, header) : onAir;
        FieldFor(header.Mode).Encode(header, onAir, points[..(header.Symbols * mode.DataSubcarriers)]);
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

        Span<byte> carrier = sentCarrier.Take(CompatibleLayout.Of(mode).CarrierLength(header.Symbols));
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
        ReadOnlySpan<byte> first = FirstMpdu(header, psdu);
        bool good = (!header.Aggregate || first.Length < psdu.Length) && Fcs.IsValid(first);
        if (codec is not ICarrierCodec field || FindWrapped(header, psdu) is not CompatibleHeader inner)
        {
            return new(good ? codec.Reveal(header) : mode, first, psdu, good);
        }

        // The header is unshaped and short, so it often survives a pass without priors that the shaped stretch does
        // not.
        if (!good)
        {
            var symbols = new ReceivedSymbols(equalised, snr, field.Grid(header).Unit);
            field.Decode(header, symbols, wrappers.For(inner.Mode).Priors(header.Symbols), psdu, decisions);
        }

        CompatibleLayout layout = CompatibleLayout.Of(mode);
        return Unwrap(psdu.Slice(layout.Offset, layout.CarrierLength(header.Symbols)), inner);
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
            || carrier.Length < CompatibleLayout.Of(inner.Mode).CarrierLength(header.Symbols) - Fcs.Length
        )
        {
            return false;
        }

        field = Unwrap(carrier, inner);
        return true;
    }

    private static FieldHeader? TryPlan(Mode mode, int psduLength, int scramblerState)
    {
        // A compatible frame's descriptor has the length field of a pas frame.
        FrameFormat format = mode.Format;
        if (psduLength < 1 || psduLength > (mode.IsCompatible ? Mode.MaxPsduLength : format.MaxPsduLength))
        {
            return null;
        }

        int length = psduLength;
        if (mode.IsCompatible)
        {
            CompatibleLayout layout = CompatibleLayout.Of(mode);
            length = layout.CarrierLength(layout.Symbols(mode, psduLength));
        }

        int content = format.AlwaysAggregates ? Aggregate.SubframeLength(length) : length;
        FieldHeader header = format.Plan(mode.Carrier, content, scramblerState);
        return length <= format.MaxPsduLength && FrameGeometry.Of(header).FitsLegacySignal ? header : null;
    }

    // In a format that puts even one MAC frame in an A-MPDU. Otherwise, or without a good delimiter, the whole PSDU.
    private static ReadOnlySpan<byte> FirstMpdu(scoped in FieldHeader header, ReadOnlySpan<byte> psdu)
    {
        FrameFormat format = header.Mode.Format;
        int position = 0;
        return format.AlwaysAggregates && Aggregate.TryNext(format, psdu, ref position, out Range mpdu)
            ? psdu[mpdu]
            : psdu;
    }

    private Span<byte> FilledAggregate(scoped ReadOnlySpan<byte> content, scoped in FieldHeader header)
    {
        Span<byte> psdu = sentAggregate.Take(header.Length);
        if (header.Joined)
        {
            content.CopyTo(psdu);
        }
        else
        {
            Aggregate.WriteSubframe(content, alone: true, psdu);
        }

        Aggregate.PadEnd(psdu[header.ContentLength..]);
        return psdu;
    }

    // A descriptor counts only if it describes this very frame: with another scrambler state, nothing came out shaped.
    private CompatibleHeader? FindWrapped(in FieldHeader header, ReadOnlySpan<byte> psdu)
    {
        int offset = header.Aggregate ? Math.Min(Aggregate.DelimiterLength, psdu.Length) : 0;
        if (
            CompatibleHeader.Read(psdu[offset..]) is not CompatibleHeader inner
            || TryPlan(inner.Mode, inner.Length, inner.ScramblerState) is not FieldHeader planned
        )
        {
            return null;
        }

        FieldHeader asSent = header with
        {
            ScramblerState = ConvolutionalField.ScramblerState(decisions.Items),
            ContentLength = planned.ContentLength,
        };
        return planned == asSent ? inner : null;
    }

    private DecodedField Unwrap(ReadOnlySpan<byte> carrier, CompatibleHeader inner)
    {
        Span<byte> psdu = unwrapped.Take(inner.Length);
        wrappers.For(inner.Mode).Unwrap(carrier, inner, psdu);
        return new(inner.Mode, psdu, carrier, Fcs.IsValid(psdu));
    }

    private IFieldCodec FieldFor(Mode mode) => (mode.IsShaped ? shapedFields : uniformFields).For(mode);
}
