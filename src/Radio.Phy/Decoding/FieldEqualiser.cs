using Radio.Phy.Estimation;
using Radio.Phy.Formats;
using Radio.Phy.Imbalance;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Decoding;

/// <summary>
/// Turns the samples of a data field into equalised points, first by training and pilots, then by the decoder's
/// decisions.
/// </summary>
internal sealed class FieldEqualiser(ToneMap map)
{
    // With fewer symbols than this, the smoothed training gives the better gains.
    private const float LeastEnergyToFit = 16;

    private readonly IqKernels kernels = IqKernels.Best;
    private readonly SymbolDemodulator demodulator = new(map);
    private readonly ChannelSmoother smoother = new(map);
    private readonly Iq[] channel = new Iq[map.Stride];
    private readonly Iq[] correction = new Iq[map.Stride];
    private readonly Iq[] correctionStep = new Iq[map.Stride];
    private readonly Iq[] row = new Iq[map.Stride];
    private readonly Iq[] known = new Iq[map.Stride];
    private readonly Iq[] sums = new Iq[map.Stride];
    private readonly Iq[] moments = new Iq[map.Stride];
    private readonly Iq[] energies = new Iq[map.Stride];
    private readonly float[] gains = new float[map.Points];
    private readonly Dictionary<Layout, IChannelEstimator> estimators = [];
    private readonly ToneMirror mirror = new(map);
    private readonly PhaseNoiseCanceller phaseNoise = new(map);
    private SymbolReader? reader;
    private ImageCanceller? imageCanceller;
    private Iq image;
    private ChannelFollower? follower;
    private TrainingAverage? training;
    private TrainingAverage? unsmoothed;
    private FrameGeometry geometry;
    private readonly Scratch<Iq> received = new();
    private readonly Scratch<Iq> points = new();

    public SymbolTracker Tracker { get; } = new(map);

    public Span<Iq> Points => points.Items.Slice(0, geometry.Symbols * map.Points);

    /// <summary>The channel's power gain for each point of a symbol.</summary>
    public ReadOnlySpan<float> Gains => gains;

    public ReadOnlySpan<Iq> Channel => channel;

    /// <summary>The channel estimate's error variance, over the noise variance.</summary>
    public float EstimationError { get; private set; }

    /// <summary>Transforms every symbol and equalises it by the training and the pilots.</summary>
    public void Demodulate(ReadOnlySpan<Iq> frame, FrameSync sync, in PointGrid grid, float noise)
    {
        (geometry, image) = (sync.Geometry, sync.TransmitterImage);
        received.Take(geometry.Symbols * map.Stride);
        points.Take(geometry.Symbols * map.Points);
        demodulator.Tune(sync.Dc, sync.Carrier.Frequency, sync.DataGain);
        IChannelEstimator estimator = EstimatorFor(sync.Field.Mode.Layout);
        ChannelEstimate estimate = estimator.Estimate(frame, sync, demodulator, grid, noise, channel);
        (training, EstimationError) = estimate;
        unsmoothed = estimate.Unsmoothed;
        var trained = ToneWeights.Of(channel, map.Subcarriers, training.Count, noise);

        // A layout's own training sets the phase by its one symbol, however many symbols gave the channel's shape.
        PhaseFilter carrier =
            training != sync.Training
                ? sync.Carrier.Restarted(training.MeanTime, trained.PhaseVariance * training.Count)
                : sync.Carrier;
        Tracker.Start(sync, carrier, training.MeanTime, 1 / trained.SlopePrecision);
        reader ??= new(map, demodulator, Tracker, mirror, channel, received);
        reader.Read(frame, geometry, image, carrier.Frequency, noise);
        Equalise();
        CancelImage(noise);
    }

    /// <summary>
    /// Estimates phase, slope and channel again, taking <paramref name="decided"/> as what was sent, and equalises
    /// anew.
    /// </summary>
    public void Refine(ReadOnlySpan<Iq> decided, float noise)
    {
        RefineTracking(decided, noise);
        RefineChannel(decided, noise);
        Equalise();
        phaseNoise.Cancel(Points, decided, channel, geometry, image);
        CancelImage(noise);
    }

    /// <summary>
    /// Equalises anew, with a channel that follows the points. <see cref="Channel"/> stays as it was.
    /// </summary>
    public void FollowChannel(in PointGrid grid, float noise)
    {
        follower ??= new ChannelFollower(map, smoother);
        follower.Start(channel);
        StartCorrection(Tracker.SlopeOf(0), Tracker.SlopeStep);
        for (int symbol = 0; symbol < geometry.Symbols; symbol++)
        {
            Correct(symbol, row);
            follower.Equalise(
                row,
                geometry.PilotPolarity(symbol),
                grid,
                noise,
                Points.Slice(symbol * map.Points, map.Points)
            );
        }

        follower.GetGains(gains);
        CancelImage(noise);
    }

    /// <summary>Corrects each point's gain by what was <paramref name="sent"/>. <see cref="Channel"/> stays as it was.</summary>
    public void FitGains(ReadOnlySpan<Iq> sent)
    {
        int width = map.Points;
        Array.Clear(sums);
        Array.Clear(energies);
        for (int first = 0; first < sent.Length; first += width)
        {
            kernels.AddConjugateProducts(Points.Slice(first, width), sent.Slice(first, width), sums);
            kernels.AddConjugateProducts(sent.Slice(first, width), sent.Slice(first, width), energies);
        }

        for (int point = 0; point < width; point++)
        {
            bool known = energies[point].I >= LeastEnergyToFit && sums[point].Power > 0;
            Iq factor = known ? sums[point] * (1 / energies[point].I) : new(1, 0);
            gains[point] *= factor.Power;
            correction[point] = factor.Conjugate * (1 / factor.Power);
        }

        for (int first = 0; first < sent.Length; first += width)
        {
            kernels.Multiply(Points.Slice(first, width), correction, new Iq(1, 0), Points.Slice(first, width));
        }

        EstimationError = geometry.Symbols >= LeastEnergyToFit ? 0 : EstimationError;
    }

    /// <summary>Each tone's gain from that tone's training alone: noisier, but with every echo.</summary>
    public Iq[] UnsmoothedChannel()
    {
        var mean = new Iq[map.Stride];
        unsmoothed!.GetMean(mean);
        return mean;
    }

    private IChannelEstimator EstimatorFor(Layout layout) =>
        estimators.TryGetValue(layout, out IChannelEstimator? known)
            ? known
            : estimators[layout] = layout.CreateEstimator(map, smoother);

    private void CancelImage(float noise)
    {
        if (image != default)
        {
            imageCanceller ??= new(map, mirror);
            imageCanceller.Cancel(Points, gains, image, noise);
        }
    }

    private void Equalise()
    {
        // Dividing by the summed gain of a point's copies makes their sum the maximum-ratio combination.
        Array.Fill(gains, 1e-12f);
        for (int copy = 0; copy < map.DataTones; copy += gains.Length)
        {
            for (int point = 0; point < gains.Length; point++)
            {
                gains[point] += channel[copy + point].Power;
            }
        }

        StartCorrection(Tracker.SlopeOf(0), Tracker.SlopeStep);
        for (int copy = 0; copy < map.DataTones; copy += gains.Length)
        {
            for (int point = 0; point < gains.Length; point++)
            {
                correction[copy + point] *= channel[copy + point].Conjugate * (1 / gains[point]);
            }
        }

        for (int symbol = 0; symbol < geometry.Symbols; symbol++)
        {
            if (map.Copies == 1)
            {
                // Whole vectors spill into the next symbol's points, or the buffer's slack.
                Correct(symbol, points.Items.Slice(symbol * gains.Length, map.Stride));
                continue;
            }

            Correct(symbol, row);
            Span<Iq> symbolPoints = points.Items.Slice(symbol * gains.Length, gains.Length);
            row.AsSpan(0, gains.Length).CopyTo(symbolPoints);
            for (int copy = gains.Length; copy < map.DataTones; copy += gains.Length)
            {
                kernels.AddScaled(row.AsSpan(copy, gains.Length), new Iq(1, 0), symbolPoints);
            }
        }
    }

    private void RefineTracking(ReadOnlySpan<Iq> decided, float noise)
    {
        var weights = ToneWeights.Of(
            channel,
            map.Subcarriers,
            kernels.Energy(decided, default) / decided.Length,
            noise
        );
        for (int tone = 0; tone < map.Tones; tone++)
        {
            moments[tone] = channel[tone] * (map.Subcarriers[tone] - weights.Centre);
        }

        double firstSlope = Tracker.SlopeOf(0),
            slopeStep = Tracker.SlopeStep;
        StartCorrection(firstSlope, slopeStep);
        Tracker.BeginRound(weights);
        for (int symbol = 0; symbol < geometry.Symbols; symbol++)
        {
            Array.Clear(sums);
            AddChannelSeenBy(symbol, decided);
            Tracker.Measure(
                symbol,
                kernels.Dot(sums, channel),
                kernels.Dot(sums, moments),
                firstSlope + symbol * slopeStep,
                firstRound: false
            );
        }

        Tracker.EndRound();
    }

    private void RefineChannel(ReadOnlySpan<Iq> decided, float noise)
    {
        training!.Sum.CopyTo(sums);
        Array.Fill(energies, new Iq(training.Count, 0));
        StartCorrection(Tracker.SlopeOf(0), Tracker.SlopeStep);
        for (int symbol = 0; symbol < geometry.Symbols; symbol++)
        {
            AddChannelSeenBy(symbol, decided);
            kernels.AddConjugateProducts(known, known, energies);
        }

        smoother.SmoothQuotients(sums, energies, noise, channel);

        // The estimate was fitted to these very symbols, so its error adds nothing to their residual.
        EstimationError = 0;
    }

    private void AddChannelSeenBy(int symbol, ReadOnlySpan<Iq> decided)
    {
        Correct(symbol, row);
        map.FillRow(decided.Slice(symbol * map.Points, map.Points), symbol, geometry.PilotPolarity(symbol), known);
        mirror.AddImage(known, image);
        kernels.AddConjugateProducts(row, known, sums);
    }

    private void StartCorrection(double firstSlope, double slopeStep)
    {
        map.FillSlope(0, -firstSlope, correction);
        map.FillSlope(0, -slopeStep, correctionStep);
    }

    // Writes the symbol's row without its phase and slope. Symbols must come in order.
    private void Correct(int symbol, Span<Iq> corrected) =>
        kernels.MultiplyAndStep(
            Received(symbol),
            correction,
            Angles.Rotation(-Tracker.PhaseOf(symbol)),
            correctionStep,
            corrected
        );

    private Span<Iq> Received(int symbol) => received.Items.Slice(symbol * map.Stride, map.Stride);
}
