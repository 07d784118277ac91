using Radio.Phy.Estimation;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// What the preamble and signal fields tell of one frame. Times count samples from the frame's first.
/// </summary>
internal sealed class FrameSync(ToneMap preambleMap)
{
    private SignalSymbols signals;

    public ToneMap PreambleMap => preambleMap;

    public TrainingAverage Training { get; } = new(preambleMap);

    public ref SignalSymbols Signals => ref signals;

    /// <summary>The transmitter's IQ image, once it is found. <see cref="Training"/> is then free of it.</summary>
    public Iq TransmitterImage { get; set; }

    public Iq Dc { get; set; }

    /// <summary>Whether the short training is unusable: cut off, or under something stronger.</summary>
    public bool StartIsCovered { get; set; }

    /// <summary>The mean sample power of the long training field.</summary>
    public float TrainingPower { get; set; }

    /// <summary>Brings the tones to about unit power, whatever the scale of the samples.</summary>
    public float Gain => MathF.Sqrt(preambleMap.Tones / TrainingPower) / preambleMap.FftSize;

    /// <summary>
    /// As <see cref="Gain"/> for the data field, whose tones then hold the same noise at any FFT size.
    /// </summary>
    public float DataGain => Gain * MathF.Sqrt((float)preambleMap.FftSize / Geometry.Map.FftSize);

    /// <summary>How many samples before the end of a preamble symbol's guard interval its FFT window starts.</summary>
    public int WindowAdvance { get; set; }

    /// <summary>The same for a data symbol.</summary>
    public int DataWindowAdvance { get; set; }

    /// <summary>The carrier, with the phase of <see cref="Training"/> as zero.</summary>
    public PhaseFilter Carrier { get; set; }

    public FieldHeader Field { get; set; }

    public FrameGeometry Geometry { get; set; }
}
