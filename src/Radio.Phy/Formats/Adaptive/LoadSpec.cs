using Radio.Pas.Loading;

namespace Radio.Phy.Formats;

/// <summary>
/// The settings that only an adaptive frame has. A flat one gives every subcarrier the mode's constellation. A loaded
/// one has a <see cref="Ladder"/>, which turns its map and level into a class for each.
/// </summary>
internal sealed record LoadSpec
{
    /// <summary>Of a flat frame; 0 for uniform signalling.</summary>
    public int ShapedBits { get; init; }

    /// <inheritdoc cref="ToneClass.BlockBits"/>
    public int BlockBits { get; init; }

    public Ladder? Ladder { get; init; }

    /// <summary>Null in a header that has just been read, which has only <see cref="NamedMap"/>.</summary>
    public ToneProfile? Map { get; init; }

    public int? NamedMap { get; init; }

    /// <summary>The SNR that the map's strongest subcarrier is loaded for, in the steps of the ladder.</summary>
    public int Level { get; init; }

    /// <summary>A map for later frames, which follows the PSDU.</summary>
    public ToneProfile? Announced { get; init; }

    /// <summary>A header says that a map follows the PSDU, and it has not been read yet.</summary>
    public bool AnnouncesUnread { get; init; }

    public bool IsShaped => ShapedBits > 0 || Ladder == Ladder.Shaped;

    /// <summary>It may build the trellises.</summary>
    public static Load LoadOf(in ModeSpec spec)
    {
        LoadSpec own = spec.Load!;
        if (own.Ladder is Ladder ladder)
        {
            return ladder.LoadOf(own.Map!, own.Level, spec.Subcarriers);
        }

        var tones = new ToneClass[spec.Subcarriers];
        Array.Fill(tones, ToneClass.Of(spec.BitsPerSubcarrier, own.ShapedBits, own.BlockBits));
        return new(tones);
    }
}
