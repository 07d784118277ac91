using System.Globalization;
using Radio.Files;
using Radio.Files.Capture;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Link;

/// <summary>Describes a received frame for a capture or a recording.</summary>
internal static class FrameRecords
{
    // Radiotap's relative level is unsigned, so full scale is put at 100 dB.
    private const double FullScaleDb = 100;

    /// <summary>The frame as a Wi-Fi card would capture it. Radiotap cannot describe shaping, so the comment gives the mode.</summary>
    /// <param name="frame">The frame.</param>
    /// <param name="timeNs">Since 1970.</param>
    /// <param name="centre">The centre frequency of the samples, if known.</param>
    public static CaptureRecord ToCapture(ReceivedFrame frame, long timeNs, double? centre)
    {
        Mode mode = frame.Mode;
        double bandwidth = Math.Min(frame.ChannelWidth, mode.Bandwidth);
        CaptureFacts facts = mode.Format.Describe(mode);
        var radiotap = new Radiotap
        {
            BadFcs = !Fcs.IsValid(frame.OnAirPsdu.Span),
            RateMbps = facts.RateMbps * bandwidth / mode.Bandwidth,
            Ht = facts.Mcs is int mcs
                ? new HtFacts(mcs, Wide: mode.Bandwidth > 20e6, mode.ShortGuard, mode.Ldpc)
                : null,
            Vht = facts.VhtMcs is int vhtMcs
                ? new VhtFacts(vhtMcs, (int)(mode.Bandwidth / 1e6), mode.ShortGuard, mode.Ldpc)
                : null,
            He = facts.He is (int heMcs, int trainingSize)
                ? new HeFacts(heMcs, (int)(mode.Guard * 1e9 / mode.Bandwidth), trainingSize, mode.Ldpc)
                : null,
            Aggregate = frame.Aggregated ? (uint)frame.Sample : null,
            FrequencyHz = centre + frame.OffsetHz,
            BandwidthHz = bandwidth,
            SignalDb = FullScaleDb + frame.LevelDb,
        };
        string comment = string.Create(
            CultureInfo.InvariantCulture,
            $"mode={mode} snr_db={frame.SnrDb:F1} evm_db={frame.EvmDb:F1} cfo_hz={frame.CfoHz:F0}"
        );
        comment += frame.OffsetHz == 0 ? "" : FormattableString.Invariant($" offset_hz={frame.OffsetHz:F0}");
        return new(timeNs, frame.OnAirPsdu, radiotap, comment);
    }

    /// <summary><paramref name="centre"/> is the centre frequency of the samples, if known.</summary>
    public static FrameAnnotation ToAnnotation(ReceivedFrame frame, double? centre)
    {
        double middle = (centre ?? 0) + frame.OffsetHz;
        string label = frame.Mode.ToString();
        return new(Math.Max(frame.Sample, 0), frame.SampleCount, label, frame.FcsOk, frame.SnrDb, frame.CfoHz)
        {
            OffsetHz = frame.OffsetHz,
            Edges = (middle - frame.ChannelWidth / 2, middle + frame.ChannelWidth / 2),
        };
    }
}
