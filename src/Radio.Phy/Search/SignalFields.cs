using Radio.Phy.Formats;
using Radio.Phy.Headers;

namespace Radio.Phy.Search;

/// <summary>
/// What a format sees of a frame whose L-SIG is good: the symbols after it, as far as they have arrived.
/// </summary>
internal readonly ref struct SignalFields(
    ReadOnlySpan<Iq> frame,
    FrameSync sync,
    SignalReader reader,
    SignalRepeatReader repeatReader,
    LegacySignal legacy
)
{
    private readonly ReadOnlySpan<Iq> frame = frame;

    public LegacySignal Legacy => legacy;

    /// <inheritdoc cref="LegacySignal.CoveredSymbols"/>
    public int AnnouncedSymbols => legacy.CoveredSymbols;

    /// <summary>That of the channel being searched.</summary>
    public int WidthFactor => sync.PreambleMap.WidthFactor;

    /// <inheritdoc cref="SignalReader.TryRead"/>
    public bool TryRead(int first, int count) => reader.TryRead(frame, sync, first, count);

    /// <inheritdoc cref="SignalReader.IsRotated"/>
    public bool IsRotated(int index) => reader.IsRotated(index);

    /// <inheritdoc cref="SignalReader.Decode"/>
    public void Decode(Span<byte> bits, int firstRotated = int.MaxValue) => reader.Decode(bits, firstRotated);

    /// <inheritdoc cref="SignalReader.Learn"/>
    public void Learn(ReadOnlySpan<byte> bits, Iq axis, int firstRotated = int.MaxValue) =>
        reader.Learn(bits, axis, sync, firstRotated);

    /// <summary>Whether the first symbol read is L-SIG again.</summary>
    public bool RepeatsLegacySignal() => repeatReader.RepeatsLegacySignal(sync);

    /// <summary>Decodes the two symbols of 52 data tones after that.</summary>
    public void DecodeAfterRepeat(Span<byte> bits) => repeatReader.Decode(frame, sync, bits);

    /// <inheritdoc cref="SignalRepeatReader.Learn"/>
    public void LearnAfterRepeat(ReadOnlySpan<byte> bits) => repeatReader.Learn(bits, sync);

    /// <summary>Claims the frame for decoding.</summary>
    public HeaderOutcome Accept(in FieldHeader field, in FrameGeometry geometry)
    {
        (sync.Field, sync.Geometry) = (field, geometry);
        return HeaderOutcome.Good;
    }
}
