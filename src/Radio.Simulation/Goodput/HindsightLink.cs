using Radio.Adaptation;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Simulation.Goodput;

/// <summary>
/// The bound on any choice among the standard's MCS: it sends each frame in several of them through the very same
/// channel and noise, and keeps the fastest that arrived.
/// </summary>
internal sealed class HindsightLink(GoodputSettings settings, SimulatedAir air)
{
    // In multipath an MCS may fail while the next one, with a stronger code, does not.
    private const int FailuresToStop = 2;

    private readonly Mode[] modes =
    [
        .. AdaptiveArm
            .Standard.Pairs.Select(pair =>
                Mode.Of(
                    AdaptiveFormat.Default with
                    {
                        Layout = settings.Layout,
                        CodeLength = settings.CodeLength,
                        BitsPerSubcarrier = pair.Bits,
                        CodeRate = pair.Rate,
                    }
                )
            )
            .Where(mode => DataFieldCodec.MaxPsduLength(mode) >= settings.Payload),
    ];

    private int last = 3;

    public FrameFate Send(in AirSlot slot)
    {
        int start = last;
        FrameFate best = air.Send(modes[start], settings.Payload, slot);
        for (
            int mcs = start + 1, failures = best.Delivered ? 0 : 1;
            mcs < modes.Length && failures < FailuresToStop;
            mcs++
        )
        {
            FrameFate tried = air.Send(modes[mcs], settings.Payload, slot);
            (best, last, failures) = tried.Delivered ? (tried, mcs, 0) : (best, last, failures + 1);
        }

        while (!best.Delivered && last > 0)
        {
            best = air.Send(modes[--last], settings.Payload, slot);
        }

        return best;
    }
}
