namespace Radio.Phy.Decoding;

/// <summary>What one frame showed of its channel, for the feedback of an adaptive link.</summary>
/// <param name="Snr">Of each data subcarrier, for points of unit power.</param>
/// <param name="Noise">The typical noise behind those ratios, on a scale that is the same for every frame.</param>
internal sealed record ToneQuality(float[] Snr, double Noise)
{
    /// <summary>From the preamble alone, for a frame whose data were not recovered.</summary>
    public static ToneQuality FromTraining(FieldEqualiser field, NoiseMeter meter, float gain)
    {
        var snr = new float[field.Gains.Length];
        for (int tone = 0; tone < snr.Length; tone++)
        {
            snr[tone] = field.Gains[tone] / meter.TrainingNoise;
        }

        return new(snr, meter.TrainingNoise / ((double)gain * gain));
    }

    /// <summary>After the noise was measured against the points that were sent.</summary>
    public static ToneQuality FromData(NoiseMeter meter, float gain) =>
        new(meter.Snr.ToArray(), meter.Noise / ((double)gain * gain));
}
