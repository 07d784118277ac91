using System.Globalization;
using Radio.Settings;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>Refuses to carry a run on over a link that has changed: its points would then lie on two different axes.</summary>
internal static class ResumeCheck
{
    // Less than any radio's step, and more than a synthesiser's or a gain table's rounding.
    private const double Tolerance = 0.02;

    // These may change, since they move no point.
    private static readonly string[] Harmless =
    [
        nameof(PlanOptions.Label),
        nameof(PlanOptions.Timeout),
        nameof(PlanOptions.Repeat),
        nameof(PlanOptions.IqIn),
        nameof(PlanOptions.IqOut),
        nameof(PlanOptions.StreamArgs),
        nameof(PlanOptions.Window),
        nameof(PlanOptions.MaxTxGain),
    ];

    public static void SamePlan(ExperimentPlan stored, ExperimentPlan given, string folder)
    {
        (PlanOptions before, PlanOptions now) = (InFull(stored), InFull(given));
        foreach (Setting key in PlanFormat.Keys.Where(key => !Harmless.Contains(key.Key)))
        {
            Same(folder, key.Field, key.ValueIn(before), key.ValueIn(now), tolerance: 0);
        }

        Same(folder, "iq_in", stored.IqIn is null ? null : "given", given.IqIn is null ? null : "given", tolerance: 0);
        Same(
            folder,
            "iq_out",
            stored.IqOut is null ? null : "given",
            given.IqOut is null ? null : "given",
            tolerance: 0
        );
    }

    /// <summary>Compares what the radios report, which a driver's default or a daemon's owner may have changed.</summary>
    public static void SameRadios(ExperimentResult stored, IEnumerable<StationRecord> stations)
    {
        if (stored is not { Points.Count: > 0, Sessions: [.., SessionRecord last] })
        {
            return;
        }

        foreach (StationRecord now in stations)
        {
            // Release 1.0 kept only the settings of its own radio.
            StationRecord before = last.Stations?.FirstOrDefault(station => station.Role == now.Role)
                ?? now with
                {
                    Settings = last.Device,
                };
            SameRadio(before, now, stored.Folder);
        }
    }

    public static void SameRadio(StationRecord before, StationRecord now, string folder)
    {
        string side = now.Role == ExperimentRole.Transmit ? "the transmitter's" : "the receiver's";
        Same(folder, $"{side} radio", before.Settings?.Device, now.Settings?.Device, tolerance: 0);
        foreach (
            (var earlier, var later) in ReadBack(before).Zip(ReadBack(now)).Where(pair => pair.First.Value is not null)
        )
        {
            Same(folder, $"{side} {earlier.Name}", earlier.Value, later.Value, Tolerance);
        }
    }

    private static (string Name, object? Value)[] ReadBack(StationRecord station)
    {
        RadioSettings? radio = station.Settings;
        bool sends = station.Role == ExperimentRole.Transmit;
        return
        [
            ("serial number", station.Serial),
            ("gain", station.GainDb),
            ("gain stages", sends ? radio?.TxGainStages : radio?.RxGainStages),
            ("antenna", sends ? radio?.TxAntenna : radio?.RxAntenna),
            ("channel", radio?.Channel),
            ("frequency in MHz", radio?.Frequency / 1e6),
            ("sample rate in MS/s", radio?.SampleRate / 1e6),
        ];
    }

    // A default and the same value given outright are no change.
    private static PlanOptions InFull(ExperimentPlan plan) =>
        PlanOptions.Of(
            plan with
            {
                Frames = plan.FramesPerPoint,
                SampleRate = plan.Sampling.SampleRate,
                ChannelWidth = plan.Width,
            }
        );

    private static void Same(string folder, string name, object? before, object? now, double tolerance)
    {
        bool same = (before, now) is (double a, double b) ? Math.Abs(a - b) <= tolerance : Text(before) == Text(now);
        if (!same)
        {
            throw new BadInputException(
                $"In '{folder}', {name} was {Text(before)} and is now {Text(now)}. "
                    + "That would join two different links in one curve: change it back, or start a new run."
            );
        }
    }

    private static string Text(object? value) =>
        value switch
        {
            null => "not given",
            double[] sweep => string.Join(',', sweep),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
