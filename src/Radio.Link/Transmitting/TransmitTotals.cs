using Radio.Phy;

namespace Radio.Link;

internal sealed record ModeTotal(string Mode, long Frames, long Samples, long ClippedSamples);

/// <summary>What a transmit pipeline has counted. Readable from any thread.</summary>
internal sealed class TransmitTotals
{
    /// <summary>Packets may name any number of modes. Past this many, they are counted together.</summary>
    public const int MostModes = 64;

    public const string OtherModes = "other";

    private readonly Dictionary<string, ModeTotal> modes = [];
    private ModeTotal others = new(OtherModes, 0, 0, 0);

    /// <summary>Packets not sent: transmission was off or was stopped, or their mode or length was impossible.</summary>
    public Tally DroppedPackets { get; } = new();

    public IReadOnlyList<ModeTotal> Modes
    {
        get
        {
            lock (modes)
            {
                return [.. modes.Values.Append(others).Where(total => total.Frames > 0)];
            }
        }
    }

    public void AddFrame(Mode mode, int samples, int clipped) => AddFrame(mode.ToString(), samples, clipped);

    public void AddFrame(string mode, int samples, int clipped)
    {
        lock (modes)
        {
            if (modes.TryGetValue(mode, out ModeTotal? total) || modes.Count < MostModes)
            {
                modes[mode] = Raise(total ?? new(mode, 0, 0, 0));
            }
            else
            {
                others = Raise(others);
            }
        }

        ModeTotal Raise(ModeTotal total) =>
            new(total.Mode, total.Frames + 1, total.Samples + samples, total.ClippedSamples + clipped);
    }
}
