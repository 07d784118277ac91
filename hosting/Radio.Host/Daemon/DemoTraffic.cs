using Radio.Link;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Streaming;

namespace Radio.Host.Daemon;

/// <summary>
/// Light traffic for the dashboard: random packets, by turns in the daemon's mode and in one of the other kind, shaped
/// or uniform.
/// </summary>
internal sealed class DemoTraffic(Func<Mode> currentMode) : IPacketSource
{
    private const int PacketLength = 1000;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private SeededRandom random = new(1);
    private bool otherKind;
    private long dueAt;

    public long Rejected => 0;

    public Packet? Read(TimeSpan timeout)
    {
        var wait = TimeSpan.FromMilliseconds(Math.Max(dueAt - Environment.TickCount64, 0));
        Thread.Sleep(wait < timeout ? wait : timeout);
        if (wait > timeout)
        {
            return null;
        }

        dueAt = Environment.TickCount64 + (long)Interval.TotalMilliseconds;
        byte[] bytes = new byte[PacketLength];
        random.Fill(bytes);
        otherKind = !otherKind;
        return otherKind
            ? new(bytes, new Dictionary<string, object> { [TransmitPipeline.ModeKey] = Counterpart(currentMode()) })
            : new(bytes);
    }

    public void Dispose() { }

    // vht20 and vht40 are no layouts of pas, but share their tones with some.
    private static string Counterpart(Mode mode)
    {
        Layout layout = PasFormat.Instance.Layouts.First(known => known.Tones == mode.Layout.Tones);
        return $"pas,{(mode.SendsShapedAmplitudes ? "code-rate=3/4,shaper=none," : "")}layout={layout.Name}";
    }
}
