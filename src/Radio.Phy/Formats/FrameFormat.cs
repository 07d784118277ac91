using Radio.Pas;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;
using Radio.Phy.Waveform;

namespace Radio.Phy.Formats;

/// <summary>
/// All that tells one kind of frame from another, behind the preamble that they share. The search, the decoder and the
/// transmitter ask this and know no format by name. One instance serves all threads.
/// </summary>
internal abstract class FrameFormat : IHeaderReader
{
    /// <summary>The numerologies of its data fields.</summary>
    public abstract IReadOnlyList<Layout> Layouts { get; }

    /// <summary>The modes that a name alone gives, the most robust of each layout first.</summary>
    public abstract IEnumerable<ModeSpec> BaseModes { get; }

    /// <summary>The keys of its mode strings, in the order that they are written.</summary>
    public abstract IReadOnlyList<ModeKey> Keys { get; }

    /// <summary>The longest MAC frame that it sends, alone or in an A-MPDU, if its airtime allows.</summary>
    public virtual int MaxPsduLength => Mode.MaxPsduLength;

    /// <summary>The longest A-MPDU, if its airtime allows; 0 for a format that has none.</summary>
    public virtual int MaxAggregateLength => 0;

    /// <summary>Whether even one MAC frame is sent as an A-MPDU.</summary>
    public virtual bool AlwaysAggregates => false;

    /// <summary>What its frames count as in a channel of another width.</summary>
    public virtual HeaderOutcome OtherWidth => HeaderOutcome.OtherUnsupported;

    /// <summary>The base mode that the string of a mode starts from.</summary>
    public abstract ModeSpec BaseOf(in ModeSpec spec);

    /// <summary>The name of <see cref="BaseOf"/>.</summary>
    public abstract string BaseName(in ModeSpec spec);

    /// <summary>Fills in the defaults that depend on other keys.</summary>
    public virtual ModeSpec Complete(in ModeSpec spec) => spec;

    /// <summary>
    /// Why the format has no such mode, as a sentence; null if it has. <see cref="ModeRules"/> adds those of shaping.
    /// </summary>
    public abstract string? Objection(in ModeSpec spec);

    /// <summary>A refused mode with each other code that could help.</summary>
    public virtual IEnumerable<ModeSpec> OtherCodes(ModeSpec spec) => [];

    /// <summary>A refused mode with each modulation of the format.</summary>
    public virtual IEnumerable<ModeSpec> Modulations(ModeSpec spec) => [];

    /// <summary>What to offer for a refused mode when nothing near it exists.</summary>
    public virtual ModeSpec LastResort(in ModeSpec spec) => BaseOf(spec);

    /// <summary>
    /// One mode for each code path, for a receiver of this channel width to run before real samples arrive.
    /// </summary>
    public virtual IEnumerable<ModeSpec> WarmUpModes(double bandwidth) => [];

    public virtual CaptureFacts Describe(Mode mode) => default;

    /// <summary>
    /// What the signal fields say of a PSDU of <paramref name="length"/> bytes, whether or not it fits.
    /// </summary>
    public abstract FieldHeader Plan(Mode mode, int length, int scramblerState);

    /// <summary>The checks of a received header that need tables, and so are left to the decoder.</summary>
    public virtual bool IsSound(in FieldHeader header) => true;

    /// <summary>Where the fields lie in a channel of <paramref name="widthFactor"/> times 20 MHz.</summary>
    public abstract FrameGeometry Geometry(in FieldHeader field, int widthFactor);

    public abstract IFieldCodec CreateCodec(Mode mode, Workspace work);

    /// <summary>Writes everything before the data field.</summary>
    public abstract void WritePreamble(
        PreambleWriter writer,
        in FieldHeader field,
        in FrameGeometry geometry,
        Span<Iq> frame
    );

    public abstract HeaderOutcome? ReadHeader(in SignalFields signal);

    /// <summary>
    /// Adds the frame's fields and symbols in order. All that the geometry does not name are 4 µs symbols.
    /// </summary>
    public virtual void ListSegments(Mode mode, in FrameGeometry geometry, List<CyclicSegment> segments)
    {
        int width = geometry.Map.WidthFactor;
        var legacyTraining = new CyclicSegment(Timing.ShortTraining * width, Timing.FftSize * width);
        var preambleSymbol = new CyclicSegment(Timing.Symbol * width, Timing.FftSize * width);
        CyclicSegment ownTraining = mode.Layout.Training(mode);
        segments.AddRange(legacyTraining, legacyTraining);
        for (int start = 2 * legacyTraining.Length; start < geometry.DataStart; start += segments[^1].Length)
        {
            bool isTraining = start == geometry.TrainingStart;
            segments.Add(isTraining ? new(ownTraining.Length * width, ownTraining.Period * width) : preambleSymbol);
        }

        for (int symbol = 1; symbol <= geometry.Symbols; symbol++)
        {
            int extension = symbol == geometry.Symbols ? geometry.Extension : 0;
            segments.Add(new(geometry.SymbolLength + extension, geometry.Map.FftSize));
        }
    }
}
