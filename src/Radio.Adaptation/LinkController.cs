using System.Numerics.Tensors;
using Radio.Adaptation.Forecast;
using Radio.Adaptation.Search;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Adaptation;

/// <summary>
/// The sending end of an adaptive link: it picks each frame's mode from the receiver's reports. It has no clock and does
/// no I/O. Times are seconds on any steady clock, and must rise from frame to frame. For one thread.
/// </summary>
internal sealed class LinkController
{
    private readonly ModeSearch search;
    private readonly ChannelTrend trend;
    private readonly MarginLoop margin = new();
    private readonly MapKeeper? maps;
    private readonly float[] snrDb;

    public LinkController(AdaptiveArm arm, Layout layout, int codeLength)
    {
        Robust = Mode.Of(AdaptiveFormat.Default with { Layout = layout, CodeLength = codeLength });
        search = new(arm, Robust);
        trend = new(layout.Tones.Points);
        maps = arm.Ladder is null ? null : new();
        snrDb = new float[layout.Tones.Points];
    }

    /// <summary>BPSK at rate 1/2.</summary>
    public Mode Robust { get; }

    /// <summary>How much worse than reported the channel is now taken to be.</summary>
    public double MarginDb => margin.TotalDb;

    private bool KnowsChannel => trend.HasReport && !margin.HasLostContact;

    /// <summary>The mode with the most expected goodput; without recent feedback, the most robust that holds the PSDU.</summary>
    public Choice Choose(int psduLength, double time)
    {
        Prediction? expected = Expect(time);
        (ToneProfile? announced, ToneProfile? map) = expected is null
            ? default
            : maps?.Next(snrDb, 8 * psduLength, time) ?? default;
        TensorPrimitives.Subtract(snrDb, (float)margin.TotalDb, snrDb);
        Candidate best = search.Best(snrDb, expected?.UncertaintyDb ?? 0, 8 * psduLength + (announced?.Bits ?? 0), map);
        ModeSpec spec = search.SpecOf(best);
        Mode mode = Mode.Of(spec with { Load = spec.Load! with { Announced = announced } });
        return new(mode, time, expected) { Forecast = best.Forecast, Chance = best.Chance };
    }

    /// <summary>A frame in the <see cref="Robust"/> mode, whose channel the receiver may report.</summary>
    public Choice Probe(double time) => new(Robust, time, Expect(time));

    /// <summary>Takes the report on a frame. One on an older frame than the last, or for another layout, is ignored.</summary>
    public void Observe(Choice frame, ChannelReport report)
    {
        if (report.Levels.Length == snrDb.Length && trend.IsLater(frame.Time))
        {
            trend.Observe(report, frame.Time, frame.Expected);
            maps?.Observe(report.KnownMap, frame.Time);
            margin.Heard();
        }
    }

    /// <summary>Takes a frame's fate, after the report on it or on the next frame that has one.</summary>
    public void Learn(Choice frame, bool delivered)
    {
        if (frame is { Expected: not null, Forecast: DeliveryForecast forecast })
        {
            trend.Predict(frame.Time, snrDb);
            TensorPrimitives.Subtract(snrDb, (float)margin.LearnedDb, snrDb);
            margin.Learn(delivered, (forecast with { Exposure = Exposure.Of(frame.Mode.Load, snrDb) }).Chance(0));
        }
    }

    /// <summary>A report that was due has not come. A few in a row lower the rate, and more end at the most robust.</summary>
    public void Missed()
    {
        margin.Missed();
        if (margin.HasLostContact)
        {
            maps?.Forget();
        }
    }

    private Prediction? Expect(double time)
    {
        Array.Fill(snrDb, 2 * ChannelReport.LowestDb);
        return KnowsChannel ? trend.Predict(time, snrDb) : null;
    }
}

/// <summary>One frame's mode, and what the controller needs to learn from it later.</summary>
internal sealed record Choice(Mode Mode, double Time, Prediction? Expected)
{
    public DeliveryForecast? Forecast { get; init; }

    /// <summary>Of its delivery, as forecast.</summary>
    public double Chance { get; init; }
}
