namespace Radio.Phy.Measuring;

/// <summary>The quality of the frames of one mode, and the verdict on it. docs/measure.md defines each figure.</summary>
internal sealed record ModeQuality
{
    public required string Mode { get; init; }

    /// <summary>The frames behind the figures.</summary>
    public long Frames { get; init; }

    /// <summary>Frames whose FCS failed. They are measured only if none was good.</summary>
    public long Undecoded { get; init; }

    public double EvmDb { get; init; }

    public double EvmLimitDb { get; init; }

    /// <summary>The EVM with the channel from the training field alone and the phase from the pilots.</summary>
    public double? TrainingEvmDb { get; init; }

    public double? MaskMarginDb { get; init; }

    /// <summary>Why there is no margin, or how far out it was checked.</summary>
    public string? MaskNote { get; init; }

    public bool FlatnessOk { get; init; }

    public double FlatnessMarginDb { get; init; }

    /// <summary>I over Q, for both ends together.</summary>
    public double IqGainDb { get; init; }

    public double IqPhaseDeg { get; init; }

    /// <summary>The power of the images over the signal's.</summary>
    public double ImageDb { get; init; }

    /// <summary>Null, as are the next three, where the ends cannot be told apart.</summary>
    public double? TxIqGainDb { get; init; }

    public double? TxIqPhaseDeg { get; init; }

    public double? RxIqGainDb { get; init; }

    public double? RxIqPhaseDeg { get; init; }

    public double LeakageDb { get; init; }

    public double LeakageLimitDb { get; init; }

    /// <summary>The RMS of the symbols' phases about a straight line.</summary>
    public double PhaseNoiseDeg { get; init; }

    public double CfoHz { get; init; }

    public double SfoPpm { get; init; }

    /// <summary>The power that one sample in 1000 passes, over the mean.</summary>
    public double PaprDb { get; init; }

    public double LevelDb { get; init; }

    /// <summary>A phrase for each limit that is broken.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    public bool Passed => Faults.Count == 0;

    public string Verdict =>
        Passed
            ? $"Passes: EVM, flatness and leakage are within their limits{MaskVerdict}."
            : $"Fails: {string.Join("; ", Faults)}.";

    private string MaskVerdict => MaskMarginDb is null ? "; the mask was not measured" : ", and the mask holds";
}
