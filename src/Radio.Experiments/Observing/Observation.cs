using System.Runtime.InteropServices;
using Radio.Phy.Measuring;

namespace Radio.Experiments;

/// <summary>What the receiver saw of the channel during one block, from frames spread over it, lost ones included.</summary>
/// <param name="Heard">Frames of all arms whose signal fields were read.</param>
/// <param name="Responses">The channel that each of those spread frames met.</param>
internal sealed record Observation(long Heard, IReadOnlyList<HeardResponse> Responses)
{
    /// <summary>Null if the gaps between the frames were exactly silent.</summary>
    public GapNoise? Noise { get; init; }

    public ErrorShares? Errors { get; init; }

    /// <summary>Only of the <see cref="SignalSurvey"/>.</summary>
    public IReadOnlyList<ModeQuality>? Quality { get; init; }

    public bool IsSound(ExperimentPlan plan) =>
        Heard is >= 0 and < 1L << 40
        && Responses.Count <= BlockObserver.MostKept
        && Responses.All(response => response?.IsSound(plan) == true)
        && Noise?.IsSound(NoiseSpectrum.BinsOf(plan)) != false
        && Errors?.IsSound() != false
        && (Quality ?? []).All(mode => mode is not null);
}

/// <summary>The gain of each used subcarrier of one frame, in ascending frequency.</summary>
/// <param name="Arm">Whose frame it was, which gives its layout.</param>
/// <param name="PowerDb">The gains' mean power, in dBFS.</param>
/// <param name="Shape">The gains over their RMS, as pairs of 16-bit floats.</param>
internal sealed record HeardResponse(int Arm, float PowerDb, byte[] Shape)
{
    private const int BytesPerGain = 4;

    /// <summary>Null if there is nothing finite to keep.</summary>
    public static HeardResponse? Of(int arm, Iq[] gains)
    {
        float power = gains.Average(gain => gain.Power);
        if (power is not (> 1e-25f and < 1e25f))
        {
            return null;
        }

        float scale = 1 / MathF.Sqrt(power);
        Half[] parts = [.. gains.SelectMany(gain => (Half[])[(Half)(gain.I * scale), (Half)(gain.Q * scale)])];
        return new(
            arm,
            (float)Math.Round(Decibels.FromPower(power), 3),
            MemoryMarshal.AsBytes(parts.AsSpan()).ToArray()
        );
    }

    /// <summary>The gains, for a frame that was sent at <paramref name="sentDb"/>.</summary>
    public Iq[] Gains(double sentDb)
    {
        float scale = (float)Decibels.ToAmplitude(PowerDb - sentDb);
        Half[] parts = MemoryMarshal.Cast<byte, Half>(Shape).ToArray();
        return [.. parts.Chunk(2).Select(pair => new Iq((float)pair[0], (float)pair[1]) * scale)];
    }

    public bool IsSound(ExperimentPlan plan) =>
        (uint)Arm < plan.Arms.Count
        && Math.Abs(PowerDb) <= 250
        && Shape.Length == BytesPerGain * plan.Arms[Arm].Mode.Layout.Tones.Tones
        && Gains(PowerDb).Average(gain => gain.Power) is > 0.5f and < 2;
}

/// <summary>The silence before frames, where there is noise and no distortion.</summary>
/// <param name="Gaps">How many were measured.</param>
/// <param name="Disturbed">Those that held a burst. The spectrum leaves them out.</param>
/// <param name="SpectrumDb">For each bin, lowest first: the power in the channel, were all bins like it, in dBFS.</param>
internal sealed record GapNoise(int Gaps, int Disturbed, IReadOnlyList<float> SpectrumDb)
{
    public bool IsSound(int bins) =>
        Gaps is > 0 and <= BlockObserver.MostKept
        && (uint)Disturbed < Gaps
        && SpectrumDb.Count == bins
        && SpectrumDb.All(power => Math.Abs(power) <= 300);
}

/// <summary>The shares of the equalised points' error that bear each fault's mark. Noise alone leaves them near 0.</summary>
internal sealed record ErrorShares(
    double Compression,
    double PhaseNoise,
    double Image,
    double Echoes,
    double Motion,
    double Quantisation
)
{
    private const int Decimals = 4;

    public static ErrorShares? Mean(IReadOnlyList<ErrorShares> all)
    {
        return all.Count == 0
            ? null
            : new(
                Of(shares => shares.Compression),
                Of(shares => shares.PhaseNoise),
                Of(shares => shares.Image),
                Of(shares => shares.Echoes),
                Of(shares => shares.Motion),
                Of(shares => shares.Quantisation)
            );

        double Of(Func<ErrorShares, double> share) => Math.Round(all.Average(share), Decimals) + 0.0;
    }

    public bool IsSound() =>
        new[] { Compression, PhaseNoise, Image, Echoes, Motion, Quantisation }.All(share => Math.Abs(share) <= 10);
}

/// <summary>A frame whose signal fields were read. Its bit errors are null if it came out with another length.</summary>
internal readonly record struct HeardFrame(int Turn, int Arm, bool Delivered, int? BitErrors, float SnrDb, float EvmDb);
