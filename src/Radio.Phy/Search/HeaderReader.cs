using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>Reads L-SIG, and then asks each format in turn whether the frame is its own.</summary>
internal sealed class HeaderReader
{
    // Tones have about unit power. Noise past this, or NaN, means damaged samples that passed a check by chance.
    private const float WildestNoise = 100;

    private readonly ToneMap map;
    private readonly Synchroniser synchroniser;
    private readonly SignalReader reader;
    private readonly SignalRepeatReader repeatReader;

    public HeaderReader(ToneMap map, Synchroniser synchroniser)
    {
        (this.map, this.synchroniser) = (map, synchroniser);
        reader = new(map, synchroniser);
        repeatReader = new(reader);
    }

    /// <summary>The samples of the frame that the last call needed.</summary>
    public int Needed => reader.Needed;

    /// <inheritdoc cref="SignalReader.Agreement"/>
    public SignalAgreement Agreement => reader.Agreement;

    /// <summary>
    /// Reads from the samples that have arrived of a frame, and sets the field and geometry of <paramref name="sync"/>.
    /// </summary>
    public HeaderOutcome Read(ReadOnlySpan<Iq> frame, FrameSync sync)
    {
        if (!reader.TryRead(frame, sync, first: 0, count: 1))
        {
            return HeaderOutcome.Incomplete;
        }

        if (reader.IsRotated(0) && ReadGreenfield(frame, sync) is HeaderOutcome greenfield)
        {
            return greenfield;
        }

        Span<byte> bits = stackalloc byte[SignalBits.PerSymbol];
        reader.Decode(bits);
        if (!LegacySignal.TryRead(bits, out LegacySignal legacy))
        {
            return HeaderOutcome.Bad;
        }

        reader.Learn(bits, SignalCodec.InPhase, sync);
        var signal = new SignalFields(frame, sync, reader, repeatReader, legacy);
        foreach (IHeaderReader format in FrameFormats.Readers)
        {
            if (format.ReadHeader(signal) is HeaderOutcome outcome)
            {
                return outcome == HeaderOutcome.Good ? Confirm(sync) : outcome;
            }
        }

        return HeaderOutcome.OtherUnsupported;
    }

    // The one kind of frame without L-SIG: HT-SIG stands in its place, behind training that passes for the legacy one.
    private HeaderOutcome? ReadGreenfield(ReadOnlySpan<Iq> frame, FrameSync sync)
    {
        if (!reader.TryRead(frame, sync, first: 0, HtSignal.Symbols))
        {
            return HeaderOutcome.Incomplete;
        }

        Span<byte> bits = stackalloc byte[HtSignal.Bits];
        reader.Decode(bits, firstRotated: 0);
        return reader.IsRotated(1) && HtSignal.CrcHolds(bits) ? HeaderOutcome.Greenfield : null;
    }

    private HeaderOutcome Confirm(FrameSync sync)
    {
        FrameGeometry geometry = sync.Geometry;
        if (!(sync.Training.MeasureNoise() < WildestNoise && geometry.FitsLegacySignal))
        {
            return HeaderOutcome.Bad;
        }

        if (geometry.Map.WidthFactor != map.WidthFactor)
        {
            bool narrower = geometry.Map.WidthFactor < map.WidthFactor;
            return narrower ? HeaderOutcome.Narrower : sync.Field.Mode.Format.OtherWidth;
        }

        bool sameGuard = geometry.Guard == Timing.Guard * map.WidthFactor;
        sync.DataWindowAdvance = sameGuard ? sync.WindowAdvance : synchroniser.BestAdvance(geometry.Guard);
        return HeaderOutcome.Good;
    }
}
