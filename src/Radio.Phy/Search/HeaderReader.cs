using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

internal enum HeaderOutcome
{
    /// <summary>The frame is one to decode.</summary>
    Good,

    /// <summary>More of the signal fields must arrive first.</summary>
    Incomplete,
    Bad,
    MultiStream,
    Vht,
    OtherUnsupported,
}

/// <summary>Tells the format of a frame from its signal fields (802.11-2016, Figure 19-27), and reads its mode and length.</summary>
internal sealed class HeaderReader(ToneMap map, Synchroniser synchroniser)
{
    private const int PasBlockBits = PasSignal.SymbolsPerBlock * SignalBits.PerSymbol;
    private const int MostPasBlocks = 2;

    // After L-SIG: HT-SIG, HT-STF and HT-LTF; or one block of the `pas` signal field and a data symbol.
    private const int FewestHtSymbols = 4;
    private const int FewestPasSymbols = 5;

    // Tones have about unit power. Noise past this, or NaN, means damaged samples that passed a check by chance.
    private const float WildestNoise = 100;

    private static readonly Iq InPhase = new(1, 0);
    private static readonly Iq Quadrature = new(0, 1);

    private readonly SignalReader reader = new(map, synchroniser);

    /// <summary>The samples of the frame that the last call needed.</summary>
    public int Needed { get; private set; }

    /// <summary>Reads from the samples that have arrived of a frame, and sets the field and geometry of <paramref name="sync"/>.</summary>
    public HeaderOutcome Read(ReadOnlySpan<Iq> frame, FrameSync sync)
    {
        if (!TryReadSymbols(frame, sync, 0, 1))
        {
            return HeaderOutcome.Incomplete;
        }

        Span<byte> bits = stackalloc byte[SignalBits.PerSymbol];
        reader.Decode(bits);
        if (!LegacySignal.TryRead(bits, out LegacySignal signal))
        {
            return HeaderOutcome.Bad;
        }

        reader.Learn(bits, InPhase, sync);
        Mode mode = Mode.Legacy(signal.RateIndex);
        int symbols = DataFieldCodec.SymbolCount(mode, signal.Length);

        // Every later format poses as 6 Mbit/s.
        HeaderOutcome? later =
            signal.RateIndex == 0 ? ReadHtOrVht(frame, sync, symbols) ?? ReadPas(frame, sync, symbols) : null;
        return later ?? Accept(new FieldHeader(mode, signal.Length, symbols, 0), sync);
    }

    private HeaderOutcome? ReadHtOrVht(ReadOnlySpan<Iq> frame, FrameSync sync, int announcedSymbols)
    {
        if (announcedSymbols < FewestHtSymbols)
        {
            return null;
        }

        if (!TryReadSymbols(frame, sync, 1, HtSignal.Symbols))
        {
            return HeaderOutcome.Incomplete;
        }

        if (!reader.IsRotated(1))
        {
            return null;
        }

        Span<byte> bits = stackalloc byte[HtSignal.Bits];
        bool ht = reader.IsRotated(0);
        reader.Decode(bits, firstRotated: ht ? 0 : 1);
        if (!HtSignal.CrcHolds(bits))
        {
            return ht ? HeaderOutcome.Bad : null;
        }

        if (!ht)
        {
            return HeaderOutcome.Vht;
        }

        HtSignal signal = HtSignal.Read(bits);
        if (signal.HasSeveralStreams)
        {
            return HeaderOutcome.MultiStream;
        }

        if (signal.Mcs > 7 || signal.Length == 0)
        {
            return HeaderOutcome.OtherUnsupported;
        }

        reader.Learn(bits, Quadrature, sync);
        Mode mode = Mode.Ht(signal.Wide ? Layout.Ht40 : Layout.Ht20, signal.Mcs, signal.Ldpc, signal.ShortGuard);
        var field = new FieldHeader(
            mode,
            signal.Length,
            DataFieldCodec.SymbolCount(mode, signal.Length),
            0,
            signal.Aggregate
        );
        return Accept(field, sync, signal.ExtensionTrainingSymbols);
    }

    private HeaderOutcome? ReadPas(ReadOnlySpan<Iq> frame, FrameSync sync, int announcedSymbols)
    {
        if (announcedSymbols < FewestPasSymbols)
        {
            return null;
        }

        Span<byte> bits = stackalloc byte[PasBlockBits];
        Span<byte> signal = stackalloc byte[MostPasBlocks * PasSignal.BlockBits];
        int blocks = 1;
        for (int block = 0; block < blocks; block++)
        {
            if (!TryReadSymbols(frame, sync, 1 + block * PasSignal.SymbolsPerBlock, PasSignal.SymbolsPerBlock))
            {
                return HeaderOutcome.Incomplete;
            }

            reader.Decode(bits);
            bits[..PasSignal.BlockBits].CopyTo(signal[(block * PasSignal.BlockBits)..]);
            blocks = PasSignal.BlockCountFromFirst(signal[..PasSignal.BlockBits]);
            if (blocks == 0 || blocks * PasSignal.SymbolsPerBlock >= announcedSymbols)
            {
                return null;
            }

            reader.Learn(bits, InPhase, sync);
        }

        // One 6 Mbit/s frame in 65536 passes the CRC by chance; it will not also agree with its L-SIG.
        bool isPas =
            PasSignal.TryRead(signal[..(blocks * PasSignal.BlockBits)], out FieldHeader field)
            && FrameGeometry.Of(field).SymbolsAfterLegacySignal == announcedSymbols;
        return isPas ? Accept(field, sync) : null;
    }

    private HeaderOutcome Accept(in FieldHeader field, FrameSync sync, int extensionTrainingSymbols = 0)
    {
        sync.Field = field;
        sync.Geometry = FrameGeometry.Of(field, map.Oversampling, extensionTrainingSymbols);
        bool sound =
            sync.Training.MeasureNoise() < WildestNoise
            && sync.Geometry.SymbolsAfterLegacySignal <= Timing.MaxSymbolsAfterLegacySignal;
        return !sound ? HeaderOutcome.Bad
            : sync.Geometry.Map.Oversampling == map.Oversampling ? HeaderOutcome.Good
            : HeaderOutcome.OtherUnsupported;
    }

    private bool TryReadSymbols(ReadOnlySpan<Iq> frame, FrameSync sync, int first, int count)
    {
        Needed = reader.EndOf(first + count - 1) - sync.Backoff;
        if (frame.Length < Needed)
        {
            return false;
        }

        reader.Read(frame, sync, first, count);
        return true;
    }
}
