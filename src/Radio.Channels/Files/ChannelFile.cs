using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Radio.Channels;

/// <summary>Gives the model that <c>file=PATH</c> names. Only a caller who may read files passes one that does.</summary>
internal delegate FadingModel ChannelSource(string path);

/// <summary>The text of a user's own channel: a delay profile, complex taps, or frequency responses.</summary>
internal static partial class ChannelFile
{
    public const string Key = "file";
    public const string Prefix = Key + "=";
    public const int Version = 1;
    public const int MaxBytes = 4 << 20;

    /// <summary>What a run calls the responses that it measured.</summary>
    public const string MeasuredName = "responses.csv";

    private const double LongestDelayNs = 10_000;
    private const double SubcarrierSpacingHz = 312.5e3;
    private const double LargestGain = 1e12;
    private const int MostDraws = 10_000;
    private const int DigestBytes = 6;

    private static readonly (string Name, double Scale)[] Delays =
    [
        ("delay_ns", 1),
        ("delay_us", 1e3),
        ("delay_s", 1e9),
    ];
    private static readonly (string Name, double Scale)[] Frequencies =
    [
        ("frequency_hz", 1),
        ("frequency_mhz", 1e6),
        ("subcarrier", SubcarrierSpacingHz),
    ];

    /// <param name="text">The file's text, with LF line ends.</param>
    /// <param name="path">Its last part names the model, together with a digest of the numbers.</param>
    public static FadingModel Parse(string text, string path)
    {
        string what = $"channel file '{path}'";
        RefuseLaterVersion(text, what);
        var table = new NumberTable(text.Split('\n'), [.. Delays.Concat(Frequencies).Select(axis => axis.Name)], what);
        string fileName = DigestSuffix().Replace(path.Split('/', '\\')[^1], "");
        if (ReadAxis(table, Delays, 0, LongestDelayNs) is not double[] delays)
        {
            double[] frequencies = ReadAxis(table, Frequencies, -1e12, 1e12)!;
            (double[] grid, Complex[][] responses) = Draws(table, frequencies, what, complete: true);
            return new(Name(grid, responses), ResponseFit.ToPaths(grid, responses, what)) { Source = text };
        }

        if (table.Find("re", "real", "phase_deg") is null)
        {
            DelayProfile profile = ReadProfile(table, delays, what);
            Complex[][] numbers =
            [
                [.. profile.PowersDb.Select(power => new Complex(power, profile.RiceFactor))],
            ];
            return new(profile with { Name = Name(profile.DelaysNs, numbers) }) { Source = text };
        }

        (double[] paths, Complex[][] taps) = Draws(table, delays, what, complete: false);
        RequireFewPaths(paths.Length, what);
        double power = taps.Average(draw => draw.Sum(tap => Math.Pow(tap.Magnitude, 2)));
        return new(Name(paths, taps), FixedPaths.Of(paths, taps, power)) { Source = text };

        string Name(double[] axis, Complex[][] values) => $"{Prefix}{fileName}@{Digest(axis, values)}";
    }

    /// <summary>Responses as a file that <see cref="Parse"/> reads.</summary>
    public static string Write(IReadOnlyList<double> frequenciesHz, IEnumerable<Iq[]> responses)
    {
        var text = new StringBuilder($"# radio-channel {Version}\ndraw,frequency_hz,re,im\n");
        foreach ((int draw, Iq[] response) in responses.Index())
        {
            foreach ((double frequency, Iq gain) in frequenciesHz.Zip(response))
            {
                text.Append(CultureInfo.InvariantCulture, $"{draw + 1},{frequency},{gain.I:0.####},{gain.Q:0.####}\n");
            }
        }

        return text.ToString();
    }

    private static void RefuseLaterVersion(string text, string what)
    {
        Match mark = VersionMark().Match(text);
        if (mark.Success && int.Parse(mark.Groups[1].Value, CultureInfo.InvariantCulture) is > Version and int version)
        {
            throw new BadInputException(
                $"The {what} is in version {version} of the format and this program reads up to {Version}. Update Radio."
            );
        }
    }

    private static double[]? ReadAxis(NumberTable table, (string Name, double Scale)[] units, double min, double max)
    {
        foreach ((string name, double scale) in units)
        {
            if (table.Find(name) is int column)
            {
                return
                [
                    .. table.Rows.Select(row =>
                        Math.Round(table.Number(row, column, min / scale, max / scale) * scale, 3)
                    ),
                ];
            }
        }

        return null;
    }

    private static DelayProfile ReadProfile(NumberTable table, double[] delays, string what)
    {
        int powerColumn = table.Find("power_db") ?? throw LacksGains(what);
        RequireFewPaths(delays.Length, what);
        (TableRow Row, double DelayNs)[] paths = [.. table.Rows.Zip(delays).OrderBy(path => path.Second)];
        double[] factors = [.. paths.Select(path => RiceFactor(path.Row))];
        if (Array.FindLastIndex(factors, factor => factor > 0) is > 0 and int later)
        {
            throw table.Mistake(paths[later].Row, "only the earliest path may have a k_factor");
        }

        return new(
            "",
            [.. paths.Select(path => path.DelayNs - paths[0].DelayNs)],
            [.. paths.Select(path => table.Number(path.Row, powerColumn, -200, 200))],
            factors[0]
        );

        double RiceFactor(TableRow row) =>
            table.Find("k_factor") is int column && NumberTable.Text(row, column) != ""
                ? table.Number(row, column, 0, 1e6)
                : 0;
    }

    // Each draw's gains along the sorted axis. Taps that a draw leaves out are zero; a response must be complete.
    private static (double[] Axis, Complex[][] Draws) Draws(
        NumberTable table,
        double[] places,
        string what,
        bool complete
    )
    {
        double[] axis = [.. places.Distinct().Order()];
        if (axis.Length > ResponseFit.MostFrequencies)
        {
            throw new BadInputException(
                $"The {what} has {axis.Length} different delays or frequencies. "
                    + $"The limits are {FadingModel.MaxPaths} and {ResponseFit.MostFrequencies}."
            );
        }

        Func<TableRow, Complex> gain = GainReader(table) ?? throw LacksGains(what);
        int? drawColumn = table.Find("draw");
        var draws = new List<Complex[]>();
        foreach (var rows in table.Rows.Zip(places).GroupBy(entry => DrawOf(entry.First)))
        {
            var draw = new Complex?[axis.Length];
            foreach ((TableRow row, double place) in rows)
            {
                ref Complex? slot = ref draw[Array.BinarySearch(axis, place)];
                slot = slot is null
                    ? gain(row)
                    : throw table.Mistake(row, "it repeats a delay or frequency. Number the draws in a column 'draw'");
            }

            if (complete && draw.Contains(null))
            {
                throw table.Mistake(rows.First().First, "the draw that starts here lacks frequencies that others have");
            }

            draws.Add([.. draw.Select(value => value ?? 0)]);
            if (draws.Count > MostDraws)
            {
                throw new BadInputException($"The {what} has more draws than the limit of {MostDraws}.");
            }
        }

        return draws.Any(draw => draw.Any(value => value.Magnitude > 1 / LargestGain))
            ? (axis, [.. draws])
            : throw new BadInputException($"Every gain in the {what} is zero.");

        double DrawOf(TableRow row) => drawColumn is int column ? table.Number(row, column, 0, 1e15) : 0;
    }

    private static Func<TableRow, Complex>? GainReader(NumberTable table)
    {
        if ((table.Find("re", "real"), table.Find("im", "imag")) is (int real, int imaginary))
        {
            return row => new(Part(row, real), Part(row, imaginary));
        }

        if ((table.Find("power_db"), table.Find("phase_deg")) is (int power, int phase))
        {
            return row =>
                Complex.FromPolarCoordinates(
                    Decibels.ToAmplitude(table.Number(row, power, -200, 200)),
                    double.DegreesToRadians(Part(row, phase))
                );
        }

        return null;

        double Part(TableRow row, int column) => table.Number(row, column, -LargestGain, LargestGain) + 0.0;
    }

    private static BadInputException LacksGains(string what) =>
        new($"The {what} needs the columns re and im, or power_db and phase_deg. A delay profile needs only power_db.");

    private static void RequireFewPaths(int count, string what)
    {
        if (count > FadingModel.MaxPaths)
        {
            throw new BadInputException($"The {what} has {count} paths, and the limit is {FadingModel.MaxPaths}.");
        }
    }

    // Of the numbers and not the text, so that saving the file in another way leaves it the same channel.
    private static string Digest(double[] axis, Complex[][] values)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes(axis.AsSpan()));
        foreach (Complex[] draw in values)
        {
            float[] parts = [.. draw.SelectMany(value => (float[])[(float)value.Real, (float)value.Imaginary])];
            hash.AppendData(MemoryMarshal.AsBytes(parts.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, DigestBytes);
    }

    [GeneratedRegex(@"^\W{0,4}radio-channel\W{1,4}([0-9]{1,9})", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex VersionMark();

    [GeneratedRegex("@[0-9a-f]{12}$")]
    private static partial Regex DigestSuffix();
}
