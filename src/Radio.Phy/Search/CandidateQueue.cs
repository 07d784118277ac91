using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>The candidates of one channel that wait for their samples, or for another's verdict on the same preamble.</summary>
/// <param name="widthFactor">That of the channel.</param>
/// <param name="ratio">Samples of the input for each sample of the channel.</param>
/// <param name="reach">The samples past its position that a candidate needs at first.</param>
/// <param name="wider">The channels around this one.</param>
internal sealed class CandidateQueue(int widthFactor, double ratio, int reach, WiderChannels wider)
{
    // In samples of a 20 MHz channel. Candidates this close may be of one preamble.
    private const int Near = 128;

    // No candidate waits for another longer than this, lest its samples leave the history.
    private const int LongestWait = ChannelSearch.HistoryLength - Timing.LegacyPreamble;

    private int next;

    /// <summary>In the order of their detection.</summary>
    public List<Candidate> Items { get; } = [];

    /// <summary>Starts a pass over the candidates.</summary>
    public void Reset() => next = 0;

    /// <summary>Takes out the next candidate that is ready when the channel has reached <paramref name="end"/>.</summary>
    public Candidate? Take(long end)
    {
        for (; next < Items.Count; next++)
        {
            Candidate candidate = Items[next];
            if (wider.HaveClaimed(candidate.Position * ratio))
            {
                Items.RemoveAt(next--);
            }
            else if (
                end >= Math.Max(candidate.WaitsFor, candidate.Position + reach)
                && !YieldsToAnother(candidate, end)
            )
            {
                Items.RemoveAt(next);
                return candidate;
            }
        }

        return null;
    }

    /// <summary>Puts the candidate just taken back, until the channel reaches a sample.</summary>
    public void Postpone(in Candidate candidate, long until) =>
        Items.Insert(next++, candidate with { WaitsFor = until });

    /// <summary>Whether any candidate lies near a sample of the input.</summary>
    public bool HasNear(double time) => HasNear(time / ratio, shortTrainingOnly: false);

    // A short training gives the better estimates, so its candidate goes first.
    private bool YieldsToAnother(in Candidate candidate, long end) =>
        end < candidate.Position + LongestWait * widthFactor
        && (
            wider.AreUndecidedNear(candidate.Position * ratio)
            || (candidate.ByLongTraining && HasNear(candidate.Position, shortTrainingOnly: true))
        );

    private bool HasNear(double position, bool shortTrainingOnly)
    {
        foreach (Candidate other in Items)
        {
            if (
                Math.Abs(other.Position - position) < Near * widthFactor
                && !(shortTrainingOnly && other.ByLongTraining)
            )
            {
                return true;
            }
        }

        return false;
    }
}
