using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Decoding;

/// <summary>Turns the estimates behind one decoded data field into the units that users read.</summary>
internal struct FrameReport(FrameJob job, FieldEqualiser field, NoiseMeter meter, float level, bool withDetail)
{
    // -90 dB stands for "too small to measure", so that no figure is infinite.
    private const double Floor = 1e-9;

    private Iq[]? response;
    private Iq[]? constellation;

    public ToneQuality? Quality { get; init; }

    public bool RawChannel { get; init; }

    public ReceivedFrame For(in Mpdu part)
    {
        FrameSync sync = job.Sync;
        double toneNoise = meter.IsUnbiased ? meter.Noise : meter.TrainingNoise;
        double sampleNoise = toneNoise / ((double)sync.DataGain * sync.DataGain * sync.Geometry.Map.FftSize);
        return new ReceivedFrame(part.Mode)
        {
            Quality = Quality,
            ScramblerState = sync.Field.ScramblerState,
            Sample = job.Sample,
            SampleCount = job.SampleCount,
            OffsetHz = job.Offset,
            ChannelWidth = job.ChannelRate,
            Psdu = part.Psdu,
            OnAirPsdu = part.OnAirPsdu,
            FcsOk = part.FcsOk,
            Aggregated = part.Offset > 0,
            SnrDb = InDecibels(level / sampleNoise - 1),
            EvmDb = InDecibels(meter.Evm),
            CfoHz = field.Tracker.CarrierOffset * job.ChannelRate / Math.Tau,
            SamplingOffsetPpm = field.Tracker.SamplingOffset * 1e6,
            LevelDb = Decibels.FromPower(level + float.Epsilon),
            ChannelResponse = withDetail ? response ??= ChannelResponse() : null,
            Constellation = withDetail ? constellation ??= field.Points.ToArray() : null,
        };
    }

    private static double InDecibels(double ratio) =>
        Decibels.FromPower(ratio > Floor ? Math.Min(ratio, 1 / Floor) : Floor);

    // Relative to a transmitter of unit power, with the first path at delay 0.
    private readonly Iq[] ChannelResponse()
    {
        FrameSync sync = job.Sync;
        ToneMap map = sync.Geometry.Map;
        float scale = MathF.Sqrt(map.Tones) / (sync.DataGain * map.FftSize);
        ReadOnlySpan<Iq> channel = RawChannel ? field.UnsmoothedChannel() : field.Channel;
        var gains = new Iq[map.Tones];
        for (int tone = 0; tone < gains.Length; tone++)
        {
            Iq undoAdvance = Iq.Rotation(Math.Tau * map.Subcarriers[tone] * sync.DataWindowAdvance / map.FftSize);
            gains[tone] = channel[tone] * map.ToneRotation[tone].Conjugate * undoAdvance * scale;
        }

        Array.Sort([.. map.Subcarriers], gains);
        return gains;
    }
}
