using Radio.Input;

namespace Radio.Channels;

/// <summary>
/// A fading channel of unit mean power. Immutable and thread-safe; each draw comes from the caller's generator.
/// </summary>
internal sealed class FadingModel
{
    public const int MaxPaths = 256;

    /// <summary>
    /// Samples by which a delay line with several paths lags, to make room for interpolating between samples.
    /// </summary>
    public const int FilterDelay = 12;

    private const string NoFading = "awgn";

    // Keeps the response within 2.5 % out to the edge subcarriers of 40 MHz frames, at 91 % of the sample band.
    private const double KaiserBeta = 3.3;

    private static readonly FadingModel[] Models = [.. DelayProfile.All.Select(profile => new FadingModel(profile))];

    private readonly double[] delaysNs;
    private readonly FixedPaths? given;
    private readonly float[] scatteredAmplitudes;
    private readonly float lineOfSightAmplitude;

    // The tables last asked for: a run asks for the same ones over and over.
    private PhaseTable? phaseTable;
    private PulseTable? pulseTable;

    public FadingModel(DelayProfile profile)
    {
        (Name, delaysNs) = (profile.Name, profile.DelaysNs);
        double total = profile.PowersDb.Sum(Decibels.ToPower);
        double[] powers = [.. profile.PowersDb.Select(power => Decibels.ToPower(power) / total)];
        lineOfSightAmplitude = (float)Math.Sqrt(powers[0] * profile.RiceFactor / (profile.RiceFactor + 1));
        powers[0] /= profile.RiceFactor + 1;
        scatteredAmplitudes = [.. powers.Select(power => (float)Math.Sqrt(power))];
    }

    public FadingModel(string name, FixedPaths paths)
    {
        (Name, delaysNs, given) = (name, paths.DelaysNs, paths);
        scatteredAmplitudes = new float[delaysNs.Length];
    }

    /// <summary>Every name that <see cref="Parse"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [NoFading, .. DelayProfile.All.Select(profile => profile.Name)];

    public string Name { get; }

    /// <summary>The text of the user's file; null for a model of ours.</summary>
    public string? Source { get; init; }

    /// <summary>Whether the gains are given, and not drawn from a distribution.</summary>
    public bool IsFixed => given is not null;

    public int PathCount => scatteredAmplitudes.Length;

    /// <summary>The model of that name, or null for "awgn". Without a source, <c>file=PATH</c> is refused.</summary>
    public static FadingModel? Parse(string name, ChannelSource? files = null)
    {
        if (
            name.Split('=', 2, StringSplitOptions.TrimEntries) is [string key, string path]
            && KnownNames.Same(key, ChannelFile.Key)
        )
        {
            return files?.Invoke(path) ?? throw new BadInputException("A channel cannot be read from a file here.");
        }

        string known = KnownNames.Resolve(name.Replace("/", "", StringComparison.Ordinal), Names, "channel");
        return Array.Find(Models, model => model.Name == known);
    }

    /// <summary>A complex Gaussian number of zero mean and the given root-mean-square magnitude.</summary>
    public static Iq DrawScattered(ref SeededRandom random, float amplitude) =>
        new Iq(random.NextGaussian(), random.NextGaussian()) * (amplitude * MathF.Sqrt(0.5f));

    /// <summary>Refuses a channel that is wider than the responses that were given.</summary>
    public void RequireWidth(double widthHz)
    {
        if (widthHz > given?.BandHz)
        {
            throw new BadInputException(
                $"The responses of the channel {Name} serve up to {given.BandHz / 1e6:0.#} MHz, "
                    + $"and these modes take {widthHz / 1e6:0.#}."
            );
        }
    }

    public float ScatteredAmplitude(int path) => scatteredAmplitudes[path];

    /// <summary>Draws the gain of each path, and returns the part of the first that is the line of sight.</summary>
    public Iq DrawPaths(ref SeededRandom random, Span<Iq> paths)
    {
        if (given is not null)
        {
            given.Draws[random.Next(given.Draws.Length)].CopyTo(paths);
            return default;
        }

        for (int path = 0; path < PathCount; path++)
        {
            paths[path] = DrawScattered(ref random, scatteredAmplitudes[path]);
        }

        Iq lineOfSight =
            lineOfSightAmplitude > 0 ? Iq.Rotation(Math.Tau * random.NextDouble()) * lineOfSightAmplitude : default;
        paths[0] += lineOfSight;
        return lineOfSight;
    }

    /// <summary>
    /// Draws one frame's gain on each subcarrier. Rayleigh and Rician gains are independent from one subcarrier to the
    /// next.
    /// </summary>
    public void DrawFrequencyResponse(
        ref SeededRandom random,
        ReadOnlySpan<int> subcarriers,
        double spacingHz,
        Span<Iq> gains
    )
    {
        if (PathCount == 1 && Source is null)
        {
            for (int i = 0; i < subcarriers.Length; i++)
            {
                DrawPaths(ref random, gains[i..]);
            }

            return;
        }

        Span<Iq> paths = stackalloc Iq[PathCount];
        DrawPaths(ref random, paths);
        FrequencyResponse(paths, subcarriers, spacingHz, gains);
    }

    public void FrequencyResponse(
        ReadOnlySpan<Iq> paths,
        ReadOnlySpan<int> subcarriers,
        double spacingHz,
        Span<Iq> gains
    )
    {
        PhaseTable? table = phaseTable;
        if (table is null || table.SpacingHz != spacingHz || !subcarriers.SequenceEqual(table.Subcarriers))
        {
            phaseTable = table = BuildPhaseTable(subcarriers.ToArray(), spacingHz);
        }

        for (int i = 0; i < subcarriers.Length; i++)
        {
            ReadOnlySpan<Iq> phases = table.Phases.AsSpan(i * PathCount, PathCount);
            Iq sum = default;
            for (int path = 0; path < phases.Length; path++)
            {
                sum += paths[path] * phases[path];
            }

            gains[i] = sum;
        }
    }

    public int TapCount(double sampleRate) =>
        PathCount == 1 ? 1 : (int)(delaysNs[^1] * 1e-9 * sampleRate) + 2 * FilterDelay + 1;

    /// <summary>
    /// Draws one frame's impulse response and returns its length. Rayleigh and Rician are a single tap.
    /// </summary>
    public int DrawTaps(ref SeededRandom random, double sampleRate, Span<Iq> taps)
    {
        Span<Iq> paths = stackalloc Iq[PathCount];
        DrawPaths(ref random, paths);
        return Taps(paths, sampleRate, taps);
    }

    /// <summary>
    /// The impulse response of the paths. Each keeps its exact delay, as a band-limited pulse between the samples.
    /// </summary>
    public int Taps(ReadOnlySpan<Iq> paths, double sampleRate, Span<Iq> taps)
    {
        if (PathCount == 1)
        {
            taps[0] = paths[0];
            return 1;
        }

        PulseTable? table = pulseTable;
        if (table is null || table.SampleRate != sampleRate)
        {
            pulseTable = table = BuildPulseTable(sampleRate);
        }

        taps = taps[..TapCount(sampleRate)];
        taps.Clear();
        for (int path = 0; path < PathCount; path++)
        {
            (int first, float[] pulse) = table.Pulses[path];
            for (int i = 0; i < pulse.Length; i++)
            {
                taps[first + i] += paths[path] * pulse[i];
            }
        }

        return taps.Length;
    }

    public override string ToString() => Name;

    private PhaseTable BuildPhaseTable(int[] subcarriers, double spacingHz) =>
        new(
            subcarriers,
            spacingHz,
            [
                .. subcarriers.SelectMany(k =>
                    delaysNs.Select(delay => Iq.Rotation(-Math.Tau * k * spacingHz * delay * 1e-9))
                ),
            ]
        );

    private PulseTable BuildPulseTable(double sampleRate)
    {
        var pulses = new (int, float[])[PathCount];
        for (int path = 0; path < PathCount; path++)
        {
            double delay = delaysNs[path] * 1e-9 * sampleRate;
            int whole = (int)delay;
            pulses[path] = (whole + 1, FractionalDelay.Pulse(delay - whole, FilterDelay, KaiserBeta));
        }

        return new(sampleRate, pulses);
    }

    private sealed record PhaseTable(int[] Subcarriers, double SpacingHz, Iq[] Phases);

    private sealed record PulseTable(double SampleRate, (int FirstTap, float[] Pulse)[] Pulses);
}
